#include "pipeline/pictures.hpp"

#include "render/ray_march.hpp"

namespace billow {

bool is_look_alone(const Preset& preset) {
  return preset.appearance.is_on() && preset.picture.layout == Layout::result;
}

Image draw_panel(const Field& density, std::span<const Solid> solids, const Preset& preset,
                 int height) {
  const glm::ivec2 size = picture_size(density.grid(), height);
  return ray_march(light_smoke(to_array(density), solids, preset.render), preset.render,
                   camera_rays(density.grid(), preset.camera,
                               static_cast<float>(size.x) / static_cast<float>(height)),
                   size, preset.picture.alpha_mode());
}

Image draw_result(Pipeline& pipeline, int height) {
  const Preset& preset = pipeline.preset();
  const Image* styled = pipeline.styled_picture();
  if (styled == nullptr)
    return draw_panel(pipeline.method().density(), pipeline.method().solids(), preset, height);
  const Image fitted =
      resized_image(*styled, std::max(styled->width * height / styled->height, 1), height);
  return preset.picture.alpha
             ? fitted
             : over_colour(fitted, preset.render.background, {fitted.width, height});
}

Image draw_picture(Pipeline& pipeline) {
  const Preset& preset = pipeline.preset();
  if (is_look_alone(preset)) return *pipeline.styled_picture();
  std::vector<Image> panels;
  if (preset.picture.layout == Layout::side_by_side) {
    for (const FlowFrame& flow : {pipeline.target(), pipeline.source().value()}) {
      panels.push_back(draw_panel(flow.density, flow.solids, preset, preset.picture.height));
    }
  }
  panels.push_back(draw_result(pipeline, preset.picture.height));
  return side_by_side(panels);
}

}  // namespace billow
