#include "live/look_view.hpp"

#include "pipeline/smoke/smoke_pictures.hpp"

namespace billow {

LookView::LookView(std::shared_ptr<const Preset> its_preset, int its_frame, const Field& density,
                   const FaceField& velocity, std::span<const Channel> channels,
                   const LookView* last)
    : preset(std::move(its_preset)), frame(its_frame) {
  constexpr double preview_pixels = 192 * 256;
  const Grid full = preset->look_grid();
  const bool is_same_look = last != nullptr && last->preset->appearance == preset->appearance &&
                            last->preset->look_grid() == full && last->preset->seed == preset->seed;
  if (is_same_look) {
    appearance = last->appearance;
  } else {
    const double scale =
        std::min(std::sqrt(preview_pixels / static_cast<double>(full.cells().volume())), 1.0);
    const Grid low =
        picture_grid(glm::max(glm::ivec2(glm::round(scale * glm::dvec2(full.size()))), 1));
    appearance = std::make_shared<Appearance>(preset->look_files.value, preset->appearance, low,
                                              full.size().y, preset->seed);
  }
  if (is_same_look && last->frame == frame) before = last->before;
  if (is_same_look && last->frame == frame - 1) before = last->styled;
  if (!before) before = std::make_shared<const StyledFrame>(appearance->grid());
  styled = std::make_shared<const StyledFrame>(
      appearance->next(*before, appearance->guide(frame, density, velocity, channels), frame));
}

Image LookView::refined(const Field& density, const FaceField& velocity,
                        std::span<const Channel> channels) const {
  Appearance full = make_appearance(*preset);
  return full.refine(*styled, full.guide(frame, density, velocity, channels), frame).picture;
}

Image shown_look(const Image& picture, std::span<const Solid> solids, const Preset& preset) {
  const glm::vec2 shape = preset.fine_grid().size();
  const glm::vec2 own(picture.width, picture.height);
  const glm::ivec2 size =
      glm::max(glm::ivec2(own), glm::ivec2(shape * std::max(own.x / shape.x, own.y / shape.y)));
  return over_colour(look_with_obstacles(picture, solids, preset), preset.render.background, size);
}

}  // namespace billow
