#include "gui/controls.hpp"
#include "gui/panels.hpp"
#include "gui/theme.hpp"

namespace billow {
namespace {

void draw_transfer_tab(Workspace& workspace) {
  ParameterForm form(workspace);
  form.row("method");
  ImGui::BeginDisabled(workspace.session.preset().method != MethodKind::transfer);
  show_heading("Patches");
  form.rows("transfer.",
            [](std::string_view name) { return !name.starts_with("seam") && name != "gamma"; });
  show_heading("Seams");
  form.rows("transfer.",
            [](std::string_view name) { return name.starts_with("seam") || name == "gamma"; });
  ImGui::EndDisabled();
  show_heading("Style");
  form.row("source.vorticity");
}

void draw_look_tab(Workspace& workspace) {
  ParameterForm form(workspace);
  show_heading("Light and colour");
  form.rows("render.");
  if (workspace.session.preset().target.grid.dim() == 3) {
    show_heading("Camera");
    form.rows("camera.");
  }
  show_heading("Exported pictures");
  form.rows("picture.");
}

}  // namespace

void draw_sidebar(Workspace& workspace) {
  constexpr std::array names{"Transfer", "Scene", "Look"};
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (i > 0) ImGui::SameLine(0, em(0.15F));
    if (toggle_button(names[i], workspace.sidebar == static_cast<SidebarTab>(i)))
      workspace.sidebar = static_cast<SidebarTab>(i);
    workspace.mark(names[i]);
  }
  ImGui::Spacing();
  const float room = em(sidebar_width) - ImGui::GetStyle().WindowPadding.x;
  if (ImGui::BeginChild(names[static_cast<int>(workspace.sidebar)], {room, 0})) {
    constexpr std::array contents{draw_transfer_tab, draw_scene_tab, draw_look_tab};
    contents[static_cast<int>(workspace.sidebar)](workspace);
  }
  ImGui::EndChild();
}

}  // namespace billow
