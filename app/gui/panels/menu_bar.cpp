#include "grid/size.hpp"
#include "gui/commands.hpp"
#include "gui/dialogs/dialogs.hpp"
#include "gui/panels/panels.hpp"
#include "gui/widgets/controls.hpp"
#include "gui/widgets/theme.hpp"
#include "model/gallery.hpp"
#include "model/labels.hpp"

namespace billow {
namespace {

bool begin_menu(Workspace& workspace, const char* name, bool enabled = true) {
  const bool open = ImGui::BeginMenu(name, enabled);
  if (!open) workspace.mark(name);
  return open;
}

void recent_files_menu(Workspace& workspace) {
  const std::vector<std::string> files = workspace.session.settings().recent_files;
  if (!begin_menu(workspace, "Open recent", !files.empty())) return;
  for (const std::string& file : files) {
    if (selectable_text(file, /*selected=*/false)) open_preset(workspace, file);
    workspace.mark(file);
  }
  ImGui::EndMenu();
}

void command_menu(Workspace& workspace, const char* name) {
  if (!begin_menu(workspace, name)) return;
  for (const Command& command : commands()) {
    if (command.group != name) continue;
    const std::string label(command.label);
    if (ImGui::MenuItem(label.c_str(), command.chord.name().c_str(), /*selected=*/false,
                        command.enabled(workspace)))
      command.run(workspace);
    workspace.mark(label);
    if (command.run == ask_to_open) recent_files_menu(workspace);
  }
  ImGui::EndMenu();
}

void presets_submenu(Workspace& workspace, const std::string& title,
                     const std::vector<PresetEntry>& presets) {
  if (!begin_menu(workspace, title.c_str())) return;
  for (const auto& [name, description] : presets) {
    if (ImGui::Selectable(name.c_str(), name == workspace.session.document().origin()))
      open_preset(workspace, name);
    workspace.mark(name);
    ImGui::SameLine(em(8.5F));
    show_text(description, theme::faint_text);
  }
  ImGui::EndMenu();
}

void presets_menu(Workspace& workspace) {
  if (!begin_menu(workspace, "Presets")) return;
  if (ImGui::Selectable("Gallery…")) show_gallery(workspace);
  ImGui::Separator();
  for (const PresetGroup& group : gallery_groups())
    presets_submenu(workspace, group.title, group.presets);
  for (const PresetGroup& group : groups_outside_gallery())
    presets_submenu(workspace, group.title, group.presets);
  ImGui::EndMenu();
}

void draw_progress(Workspace& workspace, Task& task) {
  const auto [activity, share_done] = task.status();
  const std::string text = task.is_cancelled() ? "Stopping" : activity;
  ImGui::SameLine(ImGui::GetWindowWidth() - em(14.5F) - text_width(text));
  show_text(text, theme::faint_text);
  ImGui::ProgressBar(share_done, {em(9), 0});
  if (ImGui::MenuItem("Cancel")) task.cancel();
  workspace.mark("Cancel the task");
}

}  // namespace

void draw_menu_bar(Workspace& workspace) {
  if (!ImGui::BeginMainMenuBar()) return;
  for (const char* name : {"File", "Edit", "View"}) command_menu(workspace, name);
  presets_menu(workspace);
  command_menu(workspace, "Help");

  const Document& document = workspace.session.document();
  ImGui::SameLine(em(workspace.sidebar_width) + ImGui::GetStyle().WindowPadding.x);
  show_text(document.name());
  if (document.has_unsaved_changes()) show_text("• unsaved", theme::amber);
  if (!workspace.session.tasks().empty()) {
    draw_progress(workspace, *workspace.session.tasks().back());
  } else {
    show_text(document.preset().description, theme::faint_text);
    show_tooltip(document.preset().description);
  }
  ImGui::EndMainMenuBar();
}

void draw_message(Workspace& workspace) {
  constexpr double notice_ms = 5000;
  Message& message = workspace.session.message;
  if (!message.is_error && message.age.elapsed_ms() > notice_ms) message = {};
  if (message.text.empty() || (message.is_error && workspace.dialog)) return;

  const Rect& views = workspace.item_rects["views"];
  ImGui::SetNextWindowPos({(views.min.x + views.max.x) / 2, views.min.y + em(2)}, ImGuiCond_Always,
                          {0.5F, 0});
  ImGui::PushStyleColor(ImGuiCol_WindowBg,
                        message.is_error ? Paint(0.3F, 0.11F, 0.11F, 1) : theme::control);
  if (ImGui::Begin("message", nullptr,
                   ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_AlwaysAutoResize |
                       ImGuiWindowFlags_NoFocusOnAppearing |
                       (message.is_error ? 0 : ImGuiWindowFlags_NoInputs))) {
    ImGui::PushTextWrapPos(em(34));
    ImGui::AlignTextToFramePadding();
    show_text(in_window_words(message.text, workspace.session.preset()));
    ImGui::PopTextWrapPos();
    if (message.is_error) {
      ImGui::SameLine();
      if (marked_button(workspace, "Dismiss")) message = {};
    }
    if (message.mended &&
        marked_button(workspace, "Enlarge the source to " + describe(message.mended->source.grid)))
      workspace.session.edit(Preset(*message.mended));
  }
  ImGui::End();
  ImGui::PopStyleColor();
}

}  // namespace billow
