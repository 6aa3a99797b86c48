#include "core/embedded.hpp"
#include "formats/pictures/picture_file.hpp"
#include "gl/objects.hpp"
#include "gui/dialogs/dialogs.hpp"
#include "gui/widgets/controls.hpp"
#include "gui/widgets/imgui_versions.hpp"
#include "gui/widgets/theme.hpp"
#include "preset/preset_file.hpp"

namespace billow {

std::span<const EmbeddedFile> embedded_gallery();

const std::vector<std::pair<std::string, Preset>>& loaded_shipped_presets() {
  static const std::vector<std::pair<std::string, Preset>> shipped = [] {
    std::vector<std::pair<std::string, Preset>> all;
    for (const std::string& name : shipped_presets()) all.emplace_back(name, load_preset(name));
    return all;
  }();
  return shipped;
}

Image gallery_sheet() { return decode_picture(embedded_gallery().front().bytes); }

void show_gallery(Workspace& workspace) {
  const auto sheet = std::make_shared<Canvas>();
  sheet->upload(gallery_sheet());
  const auto draw = [&workspace, sheet] {
    const auto& presets = loaded_shipped_presets();
    const int rows = (static_cast<int>(presets.size()) + gallery_columns - 1) / gallery_columns;
    const glm::vec2 cell = 1.0F / glm::vec2(gallery_columns, rows);
    const float side =
        std::min(em(8), (ImGui::GetIO().DisplaySize.y - em(7)) / static_cast<float>(rows));
    std::optional<std::string> chosen;
    for (int index = 0; const auto& [name, preset] : presets) {
      const glm::vec2 first =
          cell * glm::vec2(glm::ivec2(index % gallery_columns, index / gallery_columns));
      if (index++ % gallery_columns > 0) ImGui::SameLine(0, em(0.25F));
      if (ImGui::InvisibleButton(name.c_str(), {side, side})) chosen = name;
      workspace.mark("gallery " + name);
      const auto [min, max] = workspace.item_rects["gallery " + name];
      ImDrawList& canvas = *ImGui::GetWindowDrawList();
      draw_canvas(*sheet, min, max, {first.x, first.y}, {first.x + cell.x, first.y + cell.y});
      if (ImGui::IsItemHovered())
        canvas.AddRect(min, max, packed_colour(theme::accent), 0, 0, em(0.12F));
      draw_label(name, {(min.x + max.x) / 2, max.y}, {0.5F, 1});
      show_tooltip(preset.description);
    }
    if (chosen) open_preset(workspace, *chosen);
    return !marked_button(workspace, "Close") && !chosen;
  };
  workspace.dialog = {"Gallery", draw};
}

}  // namespace billow
