#include <fmt/format.h>

#include "gui/dialogs/dialogs.hpp"
#include "gui/panels/panels.hpp"
#include "gui/panels/sidebar_tab.hpp"
#include "gui/widgets/controls.hpp"
#include "gui/widgets/theme.hpp"
#include "preset/preset_file.hpp"

namespace billow {
namespace {

struct TourStep {
  const char* title;
  const char* text;
  const char* landmark;  ///< The name of the control to highlight.
  const char* preset = "plume-2d";
  const char* setting = nullptr;  ///< It is applied to the preset, if there is one.
  ViewOptions options{};
  PlotTab plot = PlotTab::divergence;
  bool paused = false;
  int frame = 0;  ///< At 0 it shows a developed frame.
};

const std::array<TourStep, 13> steps{{
    {.title = "The problem",
     .text = "The target is cheap and easy to steer, but smooth. The source has the swirls we "
             "want, but goes its own way. The result moves like the target and swirls like the "
             "source. Set Strength to 0 to see it without them.",
     .landmark = "transfer.strength"},
    {.title = "Two bands",
     .text = "The source's velocity is split into what a coarse grid can hold and the rest. The "
             "middle view shows that rest, the high band. In the plot, the target's spectrum ends "
             "where the high band takes over.",
     .landmark = "plot",
     .options = {.mode = ViewMode::detail},
     .plot = PlotTab::spectra},
    {.title = "The patch search",
     .text =
         "Each patch of the result takes its high band from the place in the source whose coarse "
         "flow is most like the target's there. Point at a patch of the result to see that place.",
     .landmark = "result",
     .options = {.mode = ViewMode::lattice},
     .paused = true},
    {.title = "Seams",
     .text = "Patches from different places do not meet, so air appears and vanishes along their "
             "borders. Switch between Copied and Smoothed to see the seams mended. The plot shows "
             "that the first of six iterations does most of it.",
     .landmark = "stages",
     .setting = "transfer.seam_iterations=6",
     .options = {.mode = ViewMode::divergence, .stage = Stage::copied},
     .plot = PlotTab::seam_energy,
     .paused = true},
    {.title = "γ: incompressibility",
     .text =
         "Mending a seam trades the source's vorticity against divergence, and γ sets the price. "
         "Press Pin, drag γ to the right, and watch the new curve fall below the old one.",
     .landmark = "transfer.gamma",
     .options = {.mode = ViewMode::divergence},
     .paused = true},
    {.title = "β: coherence",
     .text = "β asks each patch to resemble the last frame's detail, carried along by the flow. "
             "Drag it to 0 and the eddies jump from frame to frame; raise it and they travel with "
             "the smoke.",
     .landmark = "transfer.beta",
     .options = {.mode = ViewMode::vorticity}},
    {.title = "Changing the style",
     .text = "This source is calm, and so is the result, on the very same target. Drag the "
             "source's confinement up to 0.25 for ragged smoke.",
     .landmark = "source.vorticity",
     .preset = "calm-source",
     .plot = PlotTab::spectra},
    {.title = "The limits",
     .text = "Patches are moved but never turned. This source rises at 60° to the target, so few "
             "places match and its eddies leave spikes instead of curls. The Presets menu has the "
             "paper's other experiments.",
     .landmark = "source",
     .preset = "tilted-source"},
    {.title = "In 3D",
     .text = "The same method works on volumes. Drag a view to turn it, or click an axis in the "
             "corner. Press E to enlarge the result, and 3 to slice through its vorticity.",
     .landmark = "axes",
     .preset = "plume-3d",
     .frame = 45},
    {.title = "Guided simulation",
     .text = "Copied detail cannot billow, since it knows nothing of the smoke's own edge. This "
             "method simulates the detail instead, and takes its style from the source. More "
             "freedom gives larger billows.",
     .landmark = "guided.freedom",
     .setting = "method=guided"},
    {.title = "Fire",
     .text = "Flame, temperature, fuel and colour are carried with the smoke, and get its detail. "
             "The Channel view (8) shows each of them.",
     .landmark = "result",
     .preset = "campfire-2d"},
    {.title = "Your own simulation",
     .text =
         "Drop a cache from Blender, Houdini, mantaflow or NumPy on the target, or press Ctrl+I. "
         "Billow says what it has found and how much memory it needs, and then adds the billows.",
     .landmark = "Import…",
     .preset = "campfire-2d"},
    {.title = "Taking it home",
     .text = "File > Export (Ctrl+E) writes pictures, a video, OpenVDB volumes or NumPy arrays. It "
             "can also copy the command line that does the same without a window.",
     .landmark = "Export…",
     .preset = "campfire-2d"},
}};

/// Puts the step's control on the card, if the window does not show it elsewhere.
void bring_controls(Workspace& workspace, const TourStep& step) {
  const std::string landmark = step.landmark;
  const bool is_parameter = landmark.find('.') != std::string::npos;
  const bool is_button = landmark.ends_with("…");
  if (workspace.shown_items.contains(landmark) ||
      !(is_parameter || is_button || landmark == "stages"))
    return;
  ImGui::SameLine(0, em(1.5F));
  if (is_button) {
    if (marked_button(workspace, landmark))
      landmark == "Export…" ? ask_to_export(workspace) : ask_to_import(workspace, Role::target);
    return;
  }
  ImGui::BeginGroup();
  is_parameter ? ParameterForm(workspace).row(landmark) : draw_stages(workspace);
  ImGui::EndGroup();
  if (landmark != "transfer.gamma" || !workspace.presenting) return;
  ImGui::SameLine();
  if (marked_button(workspace, "Pin")) workspace.session.pin();
}

}  // namespace

void start_tour(Workspace& workspace) {
  confirm_unsaved_changes(workspace, [&workspace] { go_to_tour_step(workspace, 0); });
}

void go_to_tour_step(Workspace& workspace, int step) {
  if (step < 0) return;
  if (step >= std::ssize(steps)) {
    workspace.tour_step.reset();
    return;
  }
  Session& session = workspace.session;
  const TourStep& next = steps[step];
  // The user is not asked to save a step's changes, since undo brings them back.
  const Document start = Document::open(next.preset);
  const bool opened = session.attempt([&] {
    session.replace(workspace.tour_step ? session.document().followed_by(start) : start);
  });
  if (!opened) return;
  if (next.setting != nullptr) {
    Preset changed = session.preset();
    apply_setting(changed, next.setting);
    session.edit(changed);
  }
  constexpr int developed_frame = 150;
  session.set_comparing_methods(false);
  session.viewer.options = next.options;
  session.playhead.seek(next.frame > 0 ? next.frame : developed_frame / (next.paused ? 1 : 2));
  session.playhead.set_playing(!next.paused);
  workspace.tour_step = step;
  workspace.plot = next.plot;
  workspace.sidebar = SidebarTab::method;
  workspace.tool = Tool::inspect;
  workspace.enlarged_pane.reset();
}

void draw_tour_card(Workspace& workspace) {
  const int index = *workspace.tour_step;
  const TourStep& step = steps[index];
  show_text(fmt::format("{} of {}", index + 1, steps.size()), theme::faint_text);
  ImGui::SameLine();
  show_text(step.title, theme::amber);
  bring_controls(workspace, step);
  ImGui::SameLine(ImGui::GetWindowWidth() - em(15));
  if (marked_button(workspace, "Back")) go_to_tour_step(workspace, index - 1);
  ImGui::SameLine();
  if (marked_button(workspace, index + 1 < std::ssize(steps) ? "Next" : "Finish"))
    go_to_tour_step(workspace, index + 1);
  ImGui::SameLine();
  if (marked_button(workspace, "Leave")) workspace.tour_step.reset();
  show_wrapped(step.text);
}

bool tour_needs_plot(const Workspace& workspace) {
  const TourStep& step = steps[*workspace.tour_step];
  return step.plot != PlotTab::divergence || step.options.mode == ViewMode::divergence;
}

void draw_tour_highlight(const Workspace& workspace) {
  const char* landmark = steps[*workspace.tour_step].landmark;
  if (!workspace.shown_items.contains(landmark) || workspace.dialog ||
      ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopup))
    return;
  const auto [min, max] = workspace.item_rects.at(landmark);
  ImGui::GetForegroundDrawList()->AddRect({min.x - 2, min.y - 2}, {max.x + 2, max.y + 2},
                                          packed_colour(theme::amber), em(0.3F), 0, em(0.16F));
}

}  // namespace billow
