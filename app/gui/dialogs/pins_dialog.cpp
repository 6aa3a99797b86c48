#include <fmt/format.h>

#include "gui/dialogs/dialogs.hpp"
#include "gui/widgets/controls.hpp"
#include "gui/widgets/theme.hpp"

namespace billow {
namespace {

/// Returns whether the pin is to be removed.
bool draw_pin_row(Workspace& workspace, std::size_t index) {
  Session& session = workspace.session;
  const PinnedRun& pin = session.pins.all()[index];
  const auto mark = [&](std::string_view part) {
    workspace.mark(fmt::format("pin {} {}", pin.number, part));
  };
  bool is_shown = !pin.saved.is_hidden;
  if (ImGui::Checkbox("##shown", &is_shown)) session.pins.hide(index, !is_shown);
  mark("shown");
  show_tooltip("Show it in the plots and the views");

  ImGui::SameLine();
  const std::string before = pin.label;
  std::string label = before;
  ImGui::SetNextItemWidth(em(18));
  text_box("##name", label);
  mark("name");
  if (label != before) session.pins.rename(index, label);
  show_tooltip("Type a name. Without one, it is named by what sets it apart");

  ImGui::SameLine();
  ImGui::BeginDisabled(!pin.settings);
  if (ImGui::Button("Restore")) {
    Preset restored = *pin.settings;
    restored.camera = session.preset().camera;
    session.edit(restored);
  }
  mark("restore");
  show_tooltip("Go back to its values");
  ImGui::EndDisabled();
  ImGui::SameLine();
  const bool removes = ImGui::Button("Remove");
  mark("remove");
  if (!pin.error.empty()) show_text(pin.error, theme::warning);
  if (!pin.note.empty()) show_text(pin.note, theme::faint_text);
  return removes;
}

void draw_column_choices(Workspace& workspace) {
  Columns& columns = workspace.session.pins.columns;
  show_heading("Side by side, with the latest pins");
  for (const auto& [label, value] : {std::pair{"The target", &columns.target},
                                     {"The sources", &columns.sources},
                                     {"The live run, named", &columns.live}}) {
    ImGui::Checkbox(label, value);
    workspace.mark(label);
    ImGui::SameLine();
  }
  ImGui::SetNextItemWidth(em(8));
  text_box("##live", columns.live_name);
  workspace.mark("live name");
  show_tooltip("Without a name, it is named by what sets it apart");
  ImGui::Spacing();
}

}  // namespace

void show_pins(Workspace& workspace) {
  const auto draw = [&workspace] {
    Session& session = workspace.session;
    for (std::size_t index = 0; index < session.pins.all().size(); ++index) {
      ImGui::PushID(session.pins.all()[index].number);
      if (draw_pin_row(workspace, index)) session.pins.remove(index);
      ImGui::PopID();
    }
    draw_column_choices(workspace);
    if (marked_button(workspace, "Add one from files…")) ask_to_compare(workspace);
    ImGui::SameLine();
    return !marked_button(workspace, "Close") && !session.pins.empty();
  };
  workspace.dialog = {"Pins", draw};
}

void ask_to_compare(Workspace& workspace) {
  pick_file(workspace, {.title = "Choose a bake, or the frames of another tool",
                        .verb = "Choose",
                        .extension = "*",
                        .use = [&session = workspace.session](const std::filesystem::path& path) {
                          return session.pin_files(path.string());
                        }});
}

}  // namespace billow
