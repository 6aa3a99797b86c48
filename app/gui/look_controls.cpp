#include <fmt/format.h>

#include "appearance/atlas.hpp"
#include "gui/controls.hpp"
#include "gui/dialogs.hpp"
#include "gui/panels.hpp"
#include "gui/theme.hpp"

namespace billow {
namespace {

/// A row with the file of one key of the look, and buttons to choose and to clear it.
void path_row(Workspace& workspace, const std::string& key, std::string_view label) {
  const auto set = [&workspace, key](const std::string& path) {
    if (key == "look.exemplar") return take_look_from(workspace, path);
    Preset preset = workspace.session.preset();
    *std::get<Path>(find_parameter(parameters_of(preset), key)->binding).value = path;
    return workspace.session.edit(preset);
  };
  Preset preset = workspace.session.preset();
  const std::vector<Parameter> table = parameters_of(preset);
  const Parameter& parameter = *find_parameter(table, key);
  const std::filesystem::path path = *std::get<Path>(parameter.binding).value;

  ImGui::PushID(key.c_str());
  ImGui::AlignTextToFramePadding();
  show_text(label);
  show_tooltip(parameter.help);
  ImGui::SameLine(em(9.9F));
  const bool is_chosen = ImGui::Button("Choose…");
  if (is_chosen)
    pick_file(workspace, {"Choose a picture, or a folder of them", "Choose", "*", "", false, set});
  ImGui::SameLine();
  if (!path.empty() && ImGui::Button("Clear")) set("");
  if (path.empty() && key == "look.parameter_map" && ImGui::Button("Brightness"))
    set(std::string(LookFiles::brightness));
  if (path.empty() && key != "look.parameter_map" && ImGui::Button("Fire")) set("builtin:fire");
  workspace.mark(key);
  if (!path.empty()) show_wrapped(path.string(), theme::faint_text);
  ImGui::PopID();
}

}  // namespace

bool take_look_from(Workspace& workspace, const std::string& path) {
  Session& session = workspace.session;
  Preset preset = session.preset();
  LookFileOptions& files = preset.look.files;
  files = {.exemplar = path, .others = files.others, .alpha = files.alpha, .motion = files.motion};
  if (!session.edit(preset)) return false;
  session.compare_methods(false);
  session.options.mode = ViewMode::smoke;
  workspace.sidebar = SidebarTab::look;
  const LookFiles* opened = session.preset().look_files.value.get();
  if (opened != nullptr && !opened->notes().empty()) session.tell(opened->notes().front());
  return true;
}

void draw_look_controls(Workspace& workspace) {
  show_heading("By example");
  path_row(workspace, "look.exemplar", "Exemplar");
  const std::shared_ptr<const LookFiles> files = workspace.session.preset().look_files.value;
  if (!files) {
    show_wrapped("Or drop a picture on the result.", theme::faint_text);
    return;
  }
  const auto is_of_features = [](std::string_view name) { return name.starts_with("feature"); };
  ParameterForm(workspace).rows("look.",
                                [&](std::string_view name) { return !is_of_features(name); });

  show_heading("Steered by the flow");
  Preset edited = workspace.session.preset();
  auto& others = edited.look.files.others;
  if (others.empty()) path_row(workspace, "look.parameter_map", "Parameter map");
  for (std::size_t i = 0; i < others.size(); ++i)
    path_row(workspace, fmt::format("look.others.{}.exemplar", i),
             fmt::format("Exemplar {}", i + 2));
  if (edited.look.files.parameter_map.empty() && others.size() < List::most_items &&
      marked_button(workspace, "Add an exemplar")) {
    std::erase(others, LookFileOptions::Other{});
    others.emplace_back();
    workspace.session.edit(edited);
  }
  if (classes_of(*files) > 1) ParameterForm(workspace).rows("look.", is_of_features);
}

}  // namespace billow
