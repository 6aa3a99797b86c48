#include "gui/dialogs/dialogs.hpp"
#include "gui/panels/panels.hpp"
#include "gui/panels/sidebar_tab.hpp"
#include "gui/widgets/theme.hpp"

namespace billow {
namespace {

struct Option {
  const char* label;
  const char* help;
};

/// A row of buttons, of which one is on. Returns whether one was clicked.
template <class Enum>
bool segments(Workspace& workspace, Enum& value, std::span<const Option> options) {
  bool clicked = false;
  ImGui::BeginGroup();
  for (std::size_t i = 0; i < options.size(); ++i) {
    if (i > 0) ImGui::SameLine(0, em(0.15F));
    if (toggle_button(options[i].label, value == static_cast<Enum>(i))) {
      value = static_cast<Enum>(i);
      clicked = true;
    }
    workspace.mark(std::string("view ") + options[i].label);
    show_tooltip(options[i].help);
  }
  ImGui::EndGroup();
  return clicked;
}

/// Stays on the line if `width` em are left there.
void continue_line(float width) {
  ImGui::SameLine(0, em(1));
  if (ImGui::GetContentRegionAvail().x < em(width)) ImGui::NewLine();
}

constexpr std::array<Option, 7> modes{
    {{"Smoke", "Lit smoke (1)"},
     {"Speed", "Speed, with arrows (2)"},
     {"Vorticity", "Rotation in the plane; orange is anticlockwise (3)"},
     {"Divergence", "Where air appears (orange) or vanishes (blue), as it should not (4)"},
     {"Detail", "The source's high band U_sh, and the result's detail U_h alone (5)"},
     {"Patches", "The lattice of narrow patches, coloured by the error of their match (6)"},
     {"Channel", "The density, or a channel such as the temperature (8)"}}};
constexpr std::array<Option, 3> stages{
    {{"Upsampled", "The target's velocity on the fine grid, U_t"},
     {"Copied", "With the matched patches added as they are, U_t + U_h*"},
     {"Smoothed", "With the seams between them smoothed, U_t + U_h"}}};
constexpr std::array<Option, 3> tools{
    {{"Inspect", "Point at the result to see where its detail came from"},
     {"Move", "Drag emitters and obstacles, or their small handles to resize them"},
     {"Stir", "Drag in the target to stir it. The strokes are saved with the preset"}}};
constexpr std::array<Option, 3> patch_colours{
    {{"Error", "Colour each patch by how badly it matches"},
     {"Origins", "Colour each patch, and the place in the source that it is copied from"},
     {"Use", "Map how often each part of the source has been copied, up to this frame"}}};
constexpr std::array<Option, 3> normals{
    {{"x", "Slice across x"}, {"y", "Slice across y"}, {"z", "Slice across z"}}};

void draw_toggle(Workspace& workspace, const char* label, bool& value, const char* help) {
  if (toggle_button(label, value)) value = !value;
  workspace.mark(label);
  show_tooltip(help);
  ImGui::SameLine(0, em(0.15F));
}

void draw_channel_menu(Workspace& workspace) {
  std::string& chosen = workspace.session.viewer.options.channel;
  std::vector<std::string> names = workspace.session.shot().smoke()->setup().channels(Role::target);
  names.insert(names.begin(), "density");
  if (std::ranges::count(names, chosen) == 0) chosen = names.front();
  ImGui::SetNextItemWidth(em(8));
  if (!ImGui::BeginCombo("##channel", chosen.c_str())) {
    workspace.mark("channels");
    return;
  }
  for (const std::string& name : names) {
    if (selectable_text(name, name == chosen)) chosen = name;
    workspace.mark("channel " + name);
  }
  ImGui::EndCombo();
}

void draw_range(Workspace& workspace) {
  continue_line(10);
  ImGui::AlignTextToFramePadding();
  show_text("Range", theme::faint_text);
  ImGui::SameLine();
  ImGui::SetNextItemWidth(em(6.5F));
  constexpr float most = 16;
  ImGui::SliderFloat("##range", &workspace.session.viewer.options.range_scale, 1 / most, most, "",
                     ImGuiSliderFlags_AlwaysClamp | ImGuiSliderFlags_Logarithmic);
  workspace.mark("range");
  show_tooltip("The range of the colours, which the bar below the views shows. F resets it");
}

void draw_3d_controls(Workspace& workspace) {
  ViewOptions& options = workspace.session.viewer.options;
  continue_line(12);
  if (options.mode == ViewMode::vorticity)
    draw_toggle(workspace, "Volume", options.in_volume,
                "Show the strongest vorticity in the whole volume");
  if (options.shows_volumes(3)) {
    draw_toggle(workspace, "Box", workspace.guides.box, "Draw the domain and its floor");
    draw_toggle(workspace, "Plane", workspace.guides.plane,
                "Draw the plane that the other views slice along");
    Preset preset = workspace.session.preset();
    draw_toggle(workspace, "Ground", preset.render.ground,
                "Add a ground that takes the shadow. It is exported too");
    if (preset.render != workspace.session.preset().render) workspace.session.edit(preset);
  }
  if (options.shows_volumes(3) && !workspace.guides.plane) {
    ImGui::NewLine();
    return;
  }
  continue_line(12);
  ImGui::AlignTextToFramePadding();
  show_text("Slice", theme::faint_text);
  ImGui::SameLine();
  segments(workspace, options.plane.normal, normals);
  ImGui::SameLine();
  ImGui::SetNextItemWidth(std::min(ImGui::GetContentRegionAvail().x, em(14)));
  ImGui::SliderFloat("##depth", &options.plane.depth, 0, 1, "%.2f",
                     ImGuiSliderFlags_AlwaysClamp | ImGuiSliderFlags_NoRoundToFormat);
  workspace.mark("slice");
}

void draw_pin_buttons(Workspace& workspace) {
  Pins& pins = workspace.session.pins;
  continue_line(pins.empty() ? 2.2F : 14);
  if (ImGui::Button("Pin")) workspace.session.pin();
  workspace.mark("Pin");
  show_tooltip("Keep this run, to compare the next with it in the views and plots (P)");
  if (pins.empty()) return;
  const auto display_button = [&](const char* label, PinDisplay display, const char* help) {
    ImGui::SameLine(0, em(0.15F));
    if (toggle_button(label, pins.display == display)) toggle_pins(workspace, display);
    workspace.mark(label);
    show_tooltip(help);
  };
  display_button("Wipe", PinDisplay::wipe,
                 "Show the latest pin to the left of a line that you drag; or hold C");
  display_button("Side by side", PinDisplay::side_by_side,
                 "Show the latest pins beside this run, each under its source (9)");
  ImGui::SameLine(0, em(0.15F));
  if (ImGui::Button("Pins…")) show_pins(workspace);
  workspace.mark("Pins…");
  show_tooltip("Rename, hide, restore or remove a pin, or add one from files");
}

}  // namespace

void toggle_pins(Workspace& workspace, PinDisplay display) {
  PinDisplay& now = workspace.session.pins.display;
  now = now == display ? PinDisplay::none : display;
  workspace.session.set_comparing_methods(false);
  workspace.enlarged_pane.reset();
}

void draw_stages(Workspace& workspace) {
  segments(workspace, workspace.session.viewer.options.stage, stages);
  workspace.mark("stages");
}

void draw_view_bar(Workspace& workspace) {
  Session& session = workspace.session;
  ViewOptions& options = session.viewer.options;
  const bool is_3d = session.preset().target.grid.dim() == 3;
  segments(workspace, options.mode, modes);

  continue_line(9);
  if (segments(workspace, workspace.tool, std::span(tools))) {
    if (workspace.tool == Tool::edit) workspace.sidebar = SidebarTab::scene;
    if (workspace.tool == Tool::stir) session.playhead.set_playing(true);
  }

  draw_pin_buttons(workspace);

  if (options.shows_a_velocity()) {
    draw_stages(workspace);
  } else {
    options.stage = Stage::smoothed;
  }
  if (options.mode == ViewMode::channel) draw_channel_menu(workspace);
  if (options.mode == ViewMode::lattice) segments(workspace, options.patches, patch_colours);
  const bool has_range =
      options.mode != ViewMode::smoke && !options.shows_patches_by(PatchColours::origin);
  if (has_range) draw_range(workspace);
  if (is_3d) draw_3d_controls(workspace);
}

}  // namespace billow
