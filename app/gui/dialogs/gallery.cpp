#include "model/gallery.hpp"

#include "gl/objects.hpp"
#include "gui/dialogs/dialogs.hpp"
#include "gui/widgets/controls.hpp"
#include "gui/widgets/imgui_versions.hpp"
#include "gui/widgets/theme.hpp"
#include "model/long_actions.hpp"
#include "pipeline/styles.hpp"

namespace billow {
namespace {

/// Returns whether it was clicked. `first` and `cell` are in fractions of the sheet.
bool thumbnail(Workspace& workspace, const PresetEntry& preset, const Canvas& sheet,
               glm::vec2 first, glm::vec2 cell, float side) {
  const bool clicked = ImGui::InvisibleButton(preset.name.c_str(), {side, side});
  workspace.mark("gallery " + preset.name);
  const auto [min, max] = workspace.item_rects["gallery " + preset.name];
  draw_canvas(sheet, min, max, {first.x, first.y}, {first.x + cell.x, first.y + cell.y});
  if (ImGui::IsItemHovered())
    ImGui::GetWindowDrawList()->AddRect(min, max, packed_colour(theme::accent), 0, 0, em(0.12F));
  draw_label(preset.name, {(min.x + max.x) / 2, max.y}, {0.5F, 1});
  show_tooltip(preset.description);
  return clicked;
}

}  // namespace

void show_gallery(Workspace& workspace) {
  const Image image = gallery_sheet();
  const auto rows = static_cast<float>(gallery_groups().size());
  const glm::vec2 cell =
      glm::vec2(static_cast<float>(image.height) / static_cast<float>(image.width), 1) / rows;
  const auto sheet = std::make_shared<Canvas>();
  sheet->upload(image);
  const auto draw = [&workspace, sheet, rows, cell] {
    const float side = std::min(em(10), (ImGui::GetIO().DisplaySize.y - em(7)) / rows - em(1.6F));
    std::optional<std::string> chosen;
    for (glm::vec2 first(0); const PresetGroup& group : gallery_groups()) {
      show_text(group.title, theme::faint_text);
      for (const PresetEntry& preset : group.presets) {
        if (first.x > 0) ImGui::SameLine(0, em(0.25F));
        if (thumbnail(workspace, preset, *sheet, first, cell, side)) chosen = preset.name;
        first.x += cell.x;
      }
      first = {0, first.y + cell.y};
    }
    if (chosen) open_preset(workspace, *chosen);
    return !marked_button(workspace, "Close") && !chosen;
  };
  workspace.dialog = {"Gallery", draw};
}

void show_styles(Workspace& workspace) {
  const int dim = workspace.session.preset().target.grid.dim();
  std::vector<PresetEntry> styles;
  for (const std::string& name : shipped_styles())
    styles.push_back({name, load_style(name, dim).description});
  const auto sheet = std::make_shared<Canvas>();
  sheet->upload(styles_sheet());
  const auto take = [&session = workspace.session](const std::string& style) {
    start_style(session, style);
  };
  const auto draw = [&workspace, styles, sheet, dim, take] {
    const glm::vec2 cell(1 / static_cast<float>(styles.size()), 0.5F);
    bool is_chosen = false;
    for (glm::vec2 first(0, dim == 2 ? 0 : cell.y); const PresetEntry& style : styles) {
      if (first.x > 0) ImGui::SameLine(0, em(0.25F));
      if (thumbnail(workspace, style, *sheet, first, cell, em(9.5F))) {
        take(style.name);
        is_chosen = true;
      }
      first.x += cell.x;
    }
    show_text("Or drop a fine simulation, a preset or a style file here.", theme::faint_text);
    if (marked_button(workspace, "Choose one…"))
      pick_file(workspace, {.title = "Choose an example",
                            .verb = "Choose",
                            .extension = "*",
                            .use = [take](const std::filesystem::path& path) {
                              take(path.string());
                              return true;
                            }});
    ImGui::SameLine();
    return !marked_button(workspace, "Close") && !is_chosen;
  };
  workspace.dialog = {"Styles, for the method guided", draw, take};
}

}  // namespace billow
