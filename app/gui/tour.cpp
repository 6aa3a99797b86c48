#include <fmt/format.h>

#include "gui/dialogs.hpp"
#include "gui/panels.hpp"
#include "gui/theme.hpp"
#include "methods/transfer/options.hpp"

namespace billow {
namespace {

struct TourStep {
  const char* title;
  const char* text;
  const char* landmark;  ///< The name of the control to highlight.
  const char* preset = "plume-2d";
  ViewOptions options{};
  PlotTab plot = PlotTab::divergence;
  bool paused = false;
};

const std::array<TourStep, 8> steps{{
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
}};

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
  if (next.plot == PlotTab::seam_energy) {
    Preset iterated = session.preset();
    iterated.options<TransferOptions>().seam_iterations = 6;
    session.edit(iterated);
  }
  constexpr int developed_frame = 150;
  session.options = next.options;
  session.seek(next.paused ? developed_frame : developed_frame / 2);
  session.set_playing(!next.paused);
  workspace.tour_step = step;
  workspace.plot = next.plot;
  workspace.sidebar = SidebarTab::transfer;
  workspace.tool = Tool::inspect;
}

void draw_tour_card(Workspace& workspace) {
  const int index = *workspace.tour_step;
  const TourStep& step = steps[index];
  show_text(fmt::format("{} of {}", index + 1, steps.size()), theme::faint_text);
  ImGui::SameLine();
  show_text(step.title, theme::amber);
  ImGui::SameLine(ImGui::GetWindowWidth() - em(15));
  if (marked_button(workspace, "Back")) go_to_tour_step(workspace, index - 1);
  ImGui::SameLine();
  if (marked_button(workspace, index + 1 < std::ssize(steps) ? "Next" : "Finish"))
    go_to_tour_step(workspace, index + 1);
  ImGui::SameLine();
  if (marked_button(workspace, "Leave")) workspace.tour_step.reset();
  show_wrapped(step.text);

  const auto landmark = workspace.item_rects.find(step.landmark);
  if (landmark == workspace.item_rects.end() || workspace.presenting || workspace.dialog) return;
  const auto [min, max] = landmark->second;
  ImGui::GetForegroundDrawList()->AddRect({min.x - 2, min.y - 2}, {max.x + 2, max.y + 2},
                                          packed_colour(theme::amber), em(0.3F), 0, em(0.1F));
}

}  // namespace billow
