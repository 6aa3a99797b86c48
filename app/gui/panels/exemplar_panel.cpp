#include <fmt/format.h>

#include "appearance/look_files.hpp"
#include "formats/pictures/picture_file.hpp"
#include "formats/pictures/video.hpp"
#include "gl/objects.hpp"
#include "grid/resize.hpp"
#include "gui/panels/panels.hpp"
#include "gui/widgets/imgui_versions.hpp"
#include "gui/widgets/theme.hpp"

namespace billow {

/// The textures that show the files of a look.
class ExemplarPreview {
 public:
  struct Picture {
    void upload(const Image& image) {
      constexpr int longest = 512;
      const int shrink = (std::max(image.width, image.height) - 1) / longest + 1;
      const Image small = resized_image(image, std::max(image.width / shrink, 1),
                                        std::max(image.height / shrink, 1));
      canvas.upload(over_colour(small, {theme::canvas.x, theme::canvas.y, theme::canvas.z},
                                {small.width, small.height}));
      aspect = static_cast<float>(image.width) / static_cast<float>(image.height);
    }

    /// Shows it within a square, as an item of the window.
    void draw(const char* id, float side) const {
      ImGui::InvisibleButton(id, {std::max(side * std::min(aspect, 1.0F), 1.0F),
                                  std::max(side / std::max(aspect, 1.0F), 1.0F)});
      draw_canvas(canvas, ImGui::GetItemRectMin(), ImGui::GetItemRectMax());
    }

    Canvas canvas;
    float aspect = 0;  ///< It is 0 while there is no picture.
  };

  void show(const std::shared_ptr<const LookFiles>& look) {
    const std::shared_ptr<const LookFiles> before = std::exchange(files, look);
    if (before == look) return;
    Image image = look->exemplars().front().frames()[look->exemplars().front().frames().size() / 2];
    colours.upload(image);
    for (std::size_t i = 0; i < image.rgba.size(); i += 4)
      std::fill_n(&image.rgba[i], 3, std::uint8_t{255});
    matte.upload(image);
    const std::string& path = look->options().exemplar;
    if (before && before->options().exemplar == path) return;
    sheet.aspect = 0;
    if (std::filesystem::is_regular_file(path) && !is_video_file(path))
      sheet.upload(read_picture(path));
  }

  std::shared_ptr<const LookFiles> files;
  Picture colours;
  Picture matte;
  Picture sheet;
  int drag_start = 0;
};

namespace {

/// Draws the flipbook with its grid. A drag over it picks the first and the last frame.
void draw_flipbook(Workspace& workspace, ExemplarPreview& preview, float side) {
  Preset preset = workspace.session.preset();
  LookFileOptions& options = preset.appearance.files;
  preview.sheet.draw("flipbook", side);
  workspace.mark("flipbook");
  show_tooltip("Drag from the first frame to use to the last");
  const Rect area = workspace.item_rects["flipbook"];
  const glm::ivec2 count(options.columns, options.rows);
  const glm::vec2 corner(area.min.x, area.min.y);
  const glm::vec2 cell = glm::vec2(area.width(), area.height()) / glm::vec2(count);
  const glm::ivec2 under_mouse =
      glm::clamp((glm::vec2(ImGui::GetMousePos().x, ImGui::GetMousePos().y) - corner) / cell,
                 glm::vec2(0), glm::vec2(count - 1));
  const int pointed = 1 + under_mouse.x + count.x * under_mouse.y;
  if (ImGui::IsItemActivated()) preview.drag_start = pointed;
  if (ImGui::IsItemActive() || ImGui::IsItemDeactivated())
    std::tie(options.first, options.last) = std::minmax({preview.drag_start, pointed});
  if (ImGui::IsItemDeactivated()) workspace.session.edit(preset);

  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  for (int frame = 1; frame <= count.x * count.y; ++frame) {
    const glm::vec2 from =
        corner + cell * glm::vec2(glm::ivec2((frame - 1) % count.x, (frame - 1) / count.x));
    const glm::vec2 to = from + cell;
    const bool is_used = frame >= options.first && (options.last == 0 || frame <= options.last);
    if (!is_used)
      canvas.AddRectFilled({from.x, from.y}, {to.x, to.y}, packed_colour(theme::canvas, 0.7F));
    canvas.AddRect({from.x, from.y}, {to.x, to.y},
                   packed_colour(is_used ? theme::accent : theme::control, 0.8F));
  }
}

}  // namespace

void draw_exemplar(Workspace& workspace) {
  if (!workspace.exemplar_preview) workspace.exemplar_preview = std::make_shared<ExemplarPreview>();
  ExemplarPreview& preview = *workspace.exemplar_preview;
  workspace.session.attempt([&] { preview.show(workspace.session.shot().files().look); });
  const LookFileOptions& options = preview.files->options();
  const bool is_flipbook = preview.sheet.aspect > 0 && options.columns * options.rows > 1;
  const float width = ImGui::GetContentRegionAvail().x - em(1.5F);
  for (const auto& [name, picture] :
       {std::pair{"Exemplar", &preview.colours}, {"Matte", &preview.matte}}) {
    if (picture == &preview.matte) ImGui::SameLine();
    picture->draw(name, width / (is_flipbook ? 3 : 2));
    workspace.mark(fmt::format("{} picture", name));
    draw_label(name, ImGui::GetItemRectMin(), {0, 0}, theme::faint_text);
  }
  if (is_flipbook) draw_flipbook(workspace, preview, width);
}

}  // namespace billow
