#include <fmt/core.h>

#include <filesystem>

#include "gui/panels.hpp"
#include "gui/theme.hpp"
#include "preset/preset_file.hpp"

namespace billow {

void draw_toolbar(Session& session) {
  ImGui::SetNextItemWidth(em(11));
  const std::string shown = std::filesystem::path(session.name()).filename().string();
  if (ImGui::BeginCombo("##preset", shown.c_str(), ImGuiComboFlags_HeightLarge)) {
    for (const std::string& name : shipped_presets()) {
      if (ImGui::Selectable(name.c_str(), name == session.name())) session.open(name);
      if (ImGui::IsItemHovered()) show_tooltip(load_preset(name).description);
    }
    ImGui::EndCombo();
  }

  ImGui::SameLine();
  if (ImGui::Button(session.playing() ? "Pause###play" : "Play###play", {em(4.5F), 0})) {
    session.set_playing(!session.playing());
  }
  show_tooltip("Space");
  ImGui::SameLine();
  if (ImGui::Button("Restart", {em(4.5F), 0})) session.restart();
  show_tooltip("R");

  const FrameStats stats = session.history().empty() ? FrameStats{} : session.history().back();
  const int frames = session.preset().frames;
  ImGui::SameLine();
  ImGui::ProgressBar(static_cast<float>(stats.frame) / static_cast<float>(frames), {em(12), 0}, "");
  ImGui::SameLine();
  show_text(fmt::format("Frame {} of {}", stats.frame, frames));
  ImGui::SameLine(em(43));
  show_text(fmt::format("target {:.1f} ms  ·  source {:.1f} ms  ·  synthesis {:.1f} ms",
                        stats.target_ms, stats.source_ms, stats.synthesis_ms),
            theme::faint_text);
}

}  // namespace billow
