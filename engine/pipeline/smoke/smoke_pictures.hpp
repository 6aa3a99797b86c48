#pragma once

#include <variant>

#include "grid/linear_image.hpp"
#include "pipeline/smoke/smoke_pipeline.hpp"
#include "render/volume.hpp"

namespace billow {

/// Whether the preset's pictures show nothing but an exemplar's look. They are then RGBA, and have
/// the look's own size.
bool is_look_alone(const Preset& preset);
/// Draws the obstacles of the result over a picture of its look.
Image look_with_obstacles(Image look, std::span<const Solid> solids, const Preset& preset);

/// Draws a frame of the preset's surface, whose files must be open.
LinearImage draw_surface(const TexturedMesh& surface, const Preset& preset, glm::ivec2 size,
                         int oversampling);

DensityIs meaning_of_density(const FlowSettings& flow);
Subject subject_of(const FlowFrame& frame, const FlowSettings& flow);

/// The panels of a picture, from left to right, before it has a tone curve or a background.
class Picture {
 public:
  /// Smoke is drawn in linear light, and an exemplar's look in the bytes of that.
  using Panel = std::variant<LinearImage, Image>;

  Picture() = default;
  explicit Picture(std::vector<Panel> panels) : panels_(std::move(panels)) {}

  /// `background` is in sRGB.
  Image shown(vec3 background, Alpha alpha) const;
  Image shown(const Preset& preset) const {
    return shown(preset.render.background,
                 is_look_alone(preset) ? Alpha::straight : preset.picture.alpha_mode());
  }
  LinearImage linear() const;

 private:
  std::vector<Panel> panels_;
};

/// The size of the preset's pictures, with all their panels.
glm::ivec2 picture_size(const Preset& preset);
/// Draws the current frame as the preset's `picture`, `render` and `camera` ask.
Picture draw_picture(Pipeline& pipeline);
/// These two draw the result, or a flow, alone and `height` pixels high.
Image draw_result(Pipeline& pipeline, int height);
Image draw_flow(Pipeline& pipeline, Role role, int height);
/// Draws fields that belong to no run, with the light and the camera of `preset`.
Image draw_fields(const Field& density, std::span<const Channel> channels, const Preset& preset);

}  // namespace billow
