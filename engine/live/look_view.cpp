#include "live/look_view.hpp"

#include "pipeline/smoke/look_stage.hpp"
#include "pipeline/smoke/smoke_pictures.hpp"

namespace billow {

bool has_same_look(const SmokeShot& a, const SmokeShot& b) {
  return a.files().look == b.files().look && a.preset().appearance == b.preset().appearance &&
         a.look_grid() == b.look_grid() && a.preset().seed == b.preset().seed;
}

LookView::LookView(std::shared_ptr<const SmokeShot> its_shot, int its_frame, const Field& density,
                   const FaceField& velocity, std::span<const Channel> channels,
                   const LookView* last)
    : shot(std::move(its_shot)), frame(its_frame) {
  constexpr double preview_pixels = 192 * 256;
  const Grid full = shot->look_grid();
  const bool is_same_look = last != nullptr && has_same_look(*last->shot, *shot);
  if (is_same_look) {
    appearance = last->appearance;
  } else {
    const double scale =
        std::min(std::sqrt(preview_pixels / static_cast<double>(full.cells().volume())), 1.0);
    const Grid low =
        picture_grid(glm::max(glm::ivec2(glm::round(scale * glm::dvec2(full.size()))), 1));
    appearance = std::make_shared<Appearance>(LookStage::make_appearance(*shot, low));
  }
  if (is_same_look && last->frame == frame) before = last->before;
  if (is_same_look && last->frame == frame - 1) before = last->styled;
  if (!before) before = std::make_shared<const StyledFrame>(appearance->grid());
  styled = std::make_shared<const StyledFrame>(
      appearance->next(*before, appearance->guide(frame, density, velocity, channels), frame));
}

Image LookView::refined(const Field& density, const FaceField& velocity,
                        std::span<const Channel> channels) const {
  Appearance full = LookStage::make_appearance(*shot, shot->look_grid());
  return full.refine(*styled, full.guide(frame, density, velocity, channels), frame).picture;
}

Image shown_look(const Image& picture, std::span<const Solid> solids, const SmokeShot& shot,
                 int frame) {
  const glm::vec2 shape = shot.size();
  const glm::vec2 own(picture.width, picture.height);
  const glm::ivec2 size =
      glm::max(glm::ivec2(own), glm::ivec2(shape * std::max(own.x / shape.x, own.y / shape.y)));
  return over_colour(look_with_obstacles(picture, solids, shot, frame),
                     shot.render_at(frame).background, size);
}

}  // namespace billow
