#include "gui/dialogs/dialogs.hpp"

#include <fmt/format.h>

#include "core/platform.hpp"
#include "gui/commands.hpp"
#include "gui/widgets/controls.hpp"
#include "gui/widgets/theme.hpp"
#include "model/labels.hpp"

namespace billow {

void draw_dialog(Workspace& workspace) {
  constexpr const char* id = "###dialog";
  workspace.closed_dialog.reset();
  if (workspace.dialog && !ImGui::IsPopupOpen(id)) {
    ImGui::OpenPopup(id);
    // An old message is cleared. A fresh error is kept, since it is why the dialog opened.
    constexpr double fresh_ms = 100;
    if (workspace.session.message.age.elapsed_ms() > fresh_ms) workspace.session.message = {};
  }
  const ImVec2 screen = ImGui::GetIO().DisplaySize;
  ImGui::SetNextWindowPos({screen.x / 2, screen.y / 2}, ImGuiCond_Always, {0.5F, 0.5F});
  ImGui::SetNextWindowSizeConstraints({0, 0}, {screen.x - em(1), screen.y - em(1)});
  if (!ImGui::BeginPopupModal(id, nullptr,
                              ImGuiWindowFlags_AlwaysAutoResize | ImGuiWindowFlags_NoTitleBar |
                                  ImGuiWindowFlags_NoMove))
    return;
  // The dialog is moved out while it draws, because it may replace itself with another.
  std::optional<Dialog> dialog = std::exchange(workspace.dialog, std::nullopt);
  if (dialog) {
    show_heading(dialog->title);
    ImGui::PushID(dialog->title.c_str());
    ImGui::PushTextWrapPos(em(31));
    const bool stays = dialog->draw();
    if (workspace.session.message.is_error)
      show_text(in_window_words(workspace.session.message.text, workspace.session.preset()),
                theme::warning);
    ImGui::PopTextWrapPos();
    ImGui::PopID();
    (stays && !workspace.dialog ? workspace.dialog : workspace.closed_dialog) = std::move(dialog);
  }
  if (!workspace.dialog) ImGui::CloseCurrentPopup();
  ImGui::EndPopup();
}

void ask(Workspace& workspace, std::string title, std::string question,
         std::vector<std::pair<std::string, Action>> answers) {
  workspace.dialog = {std::move(title),
                      [&workspace, question = std::move(question), answers = std::move(answers)] {
                        show_text(question);
                        ImGui::Spacing();
                        for (const auto& [label, action] : answers) {
                          if (marked_button(workspace, label)) {
                            action();
                            return false;
                          }
                          ImGui::SameLine();
                        }
                        return !marked_button(workspace, "Cancel");
                      }};
}

void show_settings(Workspace& workspace) {
  auto draw = [&workspace, settings = workspace.session.settings()]() mutable {
    bool changed = false;
    show_text("Size of text and controls, as far as the window has room");
    for (const float scale : {0.0F, 0.75F, 1.0F, 1.25F, 1.5F, 2.0F, 3.0F}) {
      const std::string label =
          scale == 0 ? "As the monitor" : fmt::format("{:.0f} %", 100 * scale);
      if (scale > 0) ImGui::SameLine();
      if (toggle_button(label, settings.ui_scale == scale)) {
        settings.ui_scale = scale;
        changed = true;
      }
      workspace.mark(label);
    }
    show_text("Memory for cached frames");
    auto gigabytes = static_cast<float>(settings.cache_bytes() / 1e9);
    ImGui::SetNextItemWidth(em(28));
    if (ImGui::SliderFloat("##cache", &gigabytes, 0.1F, static_cast<float>(memory_limit() / 2e9),
                           "%.1f GB", ImGuiSliderFlags_AlwaysClamp)) {
      settings.cache_gigabytes = gigabytes;
    }
    if (changed || ImGui::IsItemDeactivatedAfterEdit()) workspace.session.change_settings(settings);
    ImGui::Spacing();
    return !marked_button(workspace, "Close");
  };
  workspace.dialog = {"Settings", std::move(draw)};
}

void show_shortcuts(Workspace& workspace) {
  const auto draw = [&workspace] {
    ImGui::PushTextWrapPos(-1);
    std::string_view group;
    ImGui::BeginGroup();
    for (const Command& command : commands()) {
      if (command.chord.key == 0) continue;
      if (std::exchange(group, command.group) != command.group) {
        if (group == "View" || group == "Time") {
          ImGui::EndGroup();
          ImGui::SameLine(0, em(2));
          ImGui::BeginGroup();
        }
        show_heading(group);
      }
      show_text(command.chord.name(), theme::faint_text);
      ImGui::SameLine(em(5.6F));
      show_text(command.label);
    }
    ImGui::EndGroup();
    ImGui::Spacing();
    show_text(
        "In the views, drag to turn or pan and use the wheel to zoom. The "
        "right button does it with any tool.",
        theme::faint_text);
    ImGui::PopTextWrapPos();
    return !marked_button(workspace, "Close");
  };
  workspace.dialog = {"Shortcuts", draw};
}

}  // namespace billow
