#include "gui/widgets/path_row.hpp"

#include "gui/dialogs/dialogs.hpp"
#include "gui/widgets/theme.hpp"
#include "preset/parameters.hpp"

namespace billow {

bool set_path(Workspace& workspace, const std::string& key, const std::string& path) {
  Preset preset = workspace.session.preset();
  *std::get<Path>(find_parameter(parameters_of(preset), key)->binding).value = path;
  return workspace.session.edit(preset);
}

void path_row(Workspace& workspace, const std::string& key, std::string_view label,
              const char* prompt, const std::function<bool(const std::string&)>& set,
              FunctionRef<void()> offer) {
  Preset preset = workspace.session.preset();
  const ParameterTable table = parameters_of(preset);
  const Parameter& parameter = *find_parameter(table, key);
  const std::string& path = *std::get<Path>(parameter.binding).value;
  ImGui::PushID(key.c_str());
  ImGui::AlignTextToFramePadding();
  show_text(label);
  show_tooltip(parameter.help);
  ImGui::SameLine(em(9.9F));
  if (ImGui::Button("Choose…"))
    pick_file(workspace, {.title = prompt, .verb = "Choose", .extension = "*", .use = set});
  ImGui::SameLine();
  if (path.empty()) offer();
  if (!path.empty() && ImGui::Button("Clear")) set("");
  workspace.mark(key);
  if (!path.empty()) show_wrapped(path, theme::faint_text);
  ImGui::PopID();
}

}  // namespace billow
