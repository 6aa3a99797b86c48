#include "gui/controls.hpp"
#include "gui/panels.hpp"
#include "gui/path_row.hpp"
#include "gui/theme.hpp"
#include "methods/method_list.hpp"

namespace billow {
namespace {

void draw_transfer_options(Workspace& workspace, ParameterForm& form) {
  const auto is_of_seams = [](std::string_view name) {
    return name.starts_with("seam") || name == "gamma";
  };
  const auto is_of_style = [](std::string_view name) {
    return name == "strength" || name.ends_with("_scale") || name == "align" ||
           name == "match_speed";
  };
  show_heading("Patches");
  form.rows("transfer.",
            [&](std::string_view name) { return !is_of_seams(name) && !is_of_style(name); });
  const Session& session = workspace.session;
  if (session.preset().method == "transfer" || session.compares_methods()) {
    show_heading("Seams");
    form.rows("transfer.", is_of_seams);
  }
  show_heading("Style");
  if (!session.preset().source.is_imported()) form.row("source.vorticity");
  form.rows("transfer.", is_of_style);
}

void draw_library_options(Workspace& workspace, ParameterForm& form) {
  if (toggle_button("Draw the cages", workspace.shows_cages))
    workspace.shows_cages = !workspace.shows_cages;
  workspace.mark("Draw the cages");
  show_tooltip("Over the smoke. Green ones are fading in, and amber ones out");
  form.rows("library.");
  for (const auto& [key, label] :
       {std::pair{"library.path", "Library"}, {"library.weights", "Weights"}}) {
    path_row(workspace, key, label, "Choose a file from billow library",
             [&workspace, name = key](const std::string& path) {
               return set_path(workspace, name, path);
             });
  }
}

/// A method's options are plain rows under its title, unless it has a layout of its own here.
void draw_method_options(Workspace& workspace, ParameterForm& form, const MethodInfo& method) {
  if (method.name == "transfer") {
    draw_transfer_options(workspace, form);
    return;
  }
  show_heading(std::string(method.title).c_str());
  method.name == "library" ? draw_library_options(workspace, form)
                           : form.rows(std::string(method.name) + '.');
}

void draw_transfer_tab(Workspace& workspace) {
  const Session& session = workspace.session;
  ParameterForm form(workspace);
  form.row("method");
  const MethodInfo& current = session.preset().method_info();
  if (current.add_parameters != nullptr) draw_method_options(workspace, form, current);
  for (const MethodInfo* other : all_methods()) {
    const bool matters = current.reads(other->name) || session.compares_methods();
    if (other != &current && other->add_parameters != nullptr && matters)
      draw_method_options(workspace, form, *other);
  }
  show_heading("Time");
  form.row("substeps");
  form.row("source.start");
  if (current.reads("regions")) draw_regions(workspace);
}

void draw_look_tab(Workspace& workspace) {
  if (workspace.session.preset().target.grid.dim() == 2) draw_look_controls(workspace);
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
  ImGui::SameLine(0, em(1.5F));
  if (toggle_button("All methods", workspace.session.compares_methods()))
    workspace.session.set_comparing_methods(!workspace.session.compares_methods());
  workspace.mark("All methods");
  show_tooltip("Show every method on this target, side by side (7)");
  ImGui::Spacing();
  const float room = em(sidebar_width) - ImGui::GetStyle().WindowPadding.x;
  if (ImGui::BeginChild(names[static_cast<int>(workspace.sidebar)], {room, 0})) {
    constexpr std::array contents{draw_transfer_tab, draw_scene_tab, draw_look_tab};
    contents[static_cast<int>(workspace.sidebar)](workspace);
  }
  ImGui::EndChild();
}

}  // namespace billow
