#include "gui/panels.hpp"
#include "gui/theme.hpp"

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

constexpr std::array<Option, 6> modes{
    {{"Smoke", "Lit smoke (1)"},
     {"Speed", "Speed, with arrows (2)"},
     {"Vorticity", "Rotation in the plane; orange is anticlockwise (3)"},
     {"Divergence", "Where air appears (orange) or vanishes (blue), as it should not (4)"},
     {"Detail", "The source's high band U_sh, and the result's detail U_h alone (5)"},
     {"Patches", "The lattice of narrow patches, coloured by the error of their match (6)"}}};
constexpr std::array<Option, 3> stages{
    {{"Upsampled", "The target's velocity on the fine grid, U_t"},
     {"Copied", "With the matched patches added as they are, U_t + U_h*"},
     {"Smoothed", "With the seams between them smoothed, U_t + U_h"}}};
constexpr std::array<Option, 3> tools{
    {{"Inspect", "Point at the result to see where its detail came from"},
     {"Move", "Drag emitters and obstacles, or their small handles to resize them"},
     {"Stir", "Drag in the target to stir it. The strokes are saved with the preset"}}};
constexpr std::array<Option, 3> normals{
    {{"x", "Slice across x"}, {"y", "Slice across y"}, {"z", "Slice across z"}}};

}  // namespace

void draw_view_bar(Workspace& workspace) {
  Session& session = workspace.session;
  ViewOptions& options = session.options;
  const bool is_3d = session.preset().target.grid.dim() == 3;
  const auto shows_velocity = [&] {
    return options.mode != ViewMode::smoke && options.mode != ViewMode::lattice;
  };

  if (segments(workspace, options.mode, modes)) session.set_comparing_methods(false);
  if (!shows_velocity()) options.stage = Stage::smoothed;
  continue_line(14);
  if (segments(workspace, options.stage, stages) && !shows_velocity())
    options.mode = ViewMode::vorticity;
  workspace.mark("stages");

  continue_line(9);
  if (is_3d && workspace.tool == Tool::stir) workspace.tool = Tool::inspect;
  if (segments(workspace, workspace.tool, std::span(tools).first(is_3d ? 2 : 3))) {
    if (workspace.tool == Tool::edit) workspace.sidebar = SidebarTab::scene;
    if (workspace.tool == Tool::stir) session.set_playing(true);
  }

  continue_line(session.pins().empty() ? 2.2F : 5.4F);
  if (ImGui::Button("Pin")) session.pin();
  workspace.mark("Pin");
  show_tooltip("Keep this run, to compare the next with it in the views and plots (P)");
  if (!session.pins().empty()) {
    ImGui::SameLine(0, em(0.15F));
    if (toggle_button("Wipe", session.comparing)) session.comparing = !session.comparing;
    show_tooltip("Show the pinned run to the left of a line that you drag; or hold C");
  }

  if (is_3d && options.mode != ViewMode::smoke) {
    continue_line(15);
    ImGui::AlignTextToFramePadding();
    show_text("Slice", theme::faint_text);
    ImGui::SameLine();
    segments(workspace, options.plane.normal, normals);
    ImGui::SameLine();
    ImGui::SetNextItemWidth(std::min(ImGui::GetContentRegionAvail().x, em(20)));
    ImGui::SliderFloat("##depth", &options.plane.depth, 0, 1, "%.2f",
                       ImGuiSliderFlags_AlwaysClamp | ImGuiSliderFlags_NoRoundToFormat);
    workspace.mark("slice");
  }
}

}  // namespace billow
