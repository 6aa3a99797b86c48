#include <fmt/format.h>

#include "appearance/look_files.hpp"
#include "gui/dialogs/dialogs.hpp"
#include "gui/panels/panels.hpp"
#include "gui/panels/sidebar_tab.hpp"
#include "gui/widgets/controls.hpp"
#include "gui/widgets/theme.hpp"

namespace billow {
namespace {

/// A `path_row` that also offers Billow's own pictures.
void picture_row(Workspace& workspace, const std::string& key, std::string_view label) {
  const auto set = [&workspace, key](const std::string& path) {
    return key == "look.exemplar" ? take_look_from(workspace, path)
                                  : edit_path(workspace, key, path);
  };
  const bool is_map = key == "look.parameter_map";
  path_row(workspace, key, label, "Choose a picture, or a folder of them", set, [&] {
    if (ImGui::Button(is_map ? "Brightness" : "Fire"))
      set(is_map ? std::string(LookFiles::brightness) : "builtin:fire");
  });
}

}  // namespace

bool take_look_from(Workspace& workspace, const std::string& path) {
  Session& session = workspace.session;
  Preset preset = session.preset();
  LookFileOptions& files = preset.appearance.files;
  files = {.exemplar = path, .others = files.others, .alpha = files.alpha, .motion = files.motion};
  if (path.empty()) files = {};
  if (!session.edit(preset)) return false;
  session.set_comparing_methods(false);
  session.viewer.options.mode = ViewMode::smoke;
  workspace.sidebar = SidebarTab::look;
  if (const auto notes = session.shot().notes(); !notes.empty()) session.tell(notes.front());
  return true;
}

void draw_look_controls(Workspace& workspace) {
  show_heading("By example");
  picture_row(workspace, "look.exemplar", "Exemplar");
  const std::shared_ptr<const LookFiles> files = workspace.session.shot().files().look;
  if (!files) {
    show_wrapped("Or drop a picture on the result.", theme::faint_text);
    return;
  }
  draw_exemplar(workspace);
  const auto is_of_features = [](std::string_view name) { return name.starts_with("feature"); };
  ParameterForm(workspace).rows("look.",
                                [&](std::string_view name) { return !is_of_features(name); });

  show_heading("Steered by the flow");
  Preset edited = workspace.session.preset();
  auto& others = edited.appearance.files.others;
  if (others.empty()) picture_row(workspace, "look.parameter_map", "Parameter map");
  for (std::size_t i = 0; i < others.size(); ++i)
    picture_row(workspace, fmt::format("look.others.{}.exemplar", i),
                fmt::format("Exemplar {}", i + 2));
  if (edited.appearance.files.parameter_map.empty() && others.size() < List::most_items &&
      marked_button(workspace, "Add an exemplar")) {
    std::erase(others, LookFileOptions::Other{});
    others.emplace_back();
    workspace.session.edit(edited);
  }
  if (files->has_parameter()) ParameterForm(workspace).rows("look.", is_of_features);
}

}  // namespace billow
