#include "pipeline/pictures.hpp"

#include "core/overloaded.hpp"
#include "render/ray_march.hpp"
#include "render/tone.hpp"

namespace billow {
namespace {

LinearImage smoke_panel(const Subject& subject, const Preset& preset, const Framing& framing,
                        int height) {
  const Grid& grid = subject.density.grid();
  const glm::ivec2 size = picture_size(grid, height);
  const float aspect = static_cast<float>(size.x) / static_cast<float>(height);
  return draw_volume(light_smoke(subject, preset.render),
                     camera_rays(grid, preset.camera, aspect, framing), size);
}

Picture::Panel flow_panel(Pipeline& pipeline, Role role, int height) {
  const Preset& preset = pipeline.preset();
  if (role == Role::target)
    return smoke_panel(subject_of(pipeline.target(), preset.target), preset, pipeline.framing(),
                       height);
  return smoke_panel(subject_of(pipeline.source().value(), preset.source), preset, {}, height);
}

Picture::Panel result_panel(Pipeline& pipeline, int height) {
  if (const Image* styled = pipeline.styled_picture())
    return resized_image(*styled, std::max(styled->width * height / styled->height, 1), height);
  const Method& method = pipeline.method();
  const Preset& preset = pipeline.preset();
  return smoke_panel(
      {method.density(), method.channels(), method.solids(), meaning_of_density(preset.target)},
      preset, pipeline.framing(), height);
}

Image shown_alone(Picture::Panel panel, const Preset& preset) {
  return Picture({std::move(panel)}).shown(preset.render.background, preset.picture.alpha_mode());
}

}  // namespace

bool is_look_alone(const Preset& preset) {
  return preset.appearance.is_on() && preset.picture.layout == Layout::result;
}

DensityIs meaning_of_density(const FlowSettings& flow) {
  if (!flow.has_smoke()) return DensityIs::hidden;
  return flow.burns() ? DensityIs::soot : DensityIs::smoke;
}

Subject subject_of(const FlowFrame& frame, const FlowSettings& flow) {
  return {frame.density, frame.channels, frame.solids, meaning_of_density(flow)};
}

Image Picture::shown(vec3 background, Alpha alpha) const {
  const Overloaded show{
      [&](const LinearImage& smoke) { return tone_mapped(smoke, background, alpha); },
      [&](const Image& look) {
        return alpha == Alpha::straight ? look
                                        : over_colour(look, background, {look.width, look.height});
      }};
  std::vector<Image> images;
  images.reserve(panels_.size());
  for (const Panel& panel : panels_) images.push_back(std::visit(show, panel));
  return images.size() == 1 ? std::move(images.front()) : side_by_side(images);
}

LinearImage Picture::linear() const {
  const Overloaded in_linear_light{[](const LinearImage& smoke) { return smoke; },
                                   [](const Image& look) { return to_linear(look); }};
  std::vector<LinearImage> images;
  images.reserve(panels_.size());
  for (const Panel& panel : panels_) images.push_back(std::visit(in_linear_light, panel));
  return side_by_side(images);
}

Picture draw_picture(Pipeline& pipeline) {
  const Preset& preset = pipeline.preset();
  if (is_look_alone(preset)) return Picture({*pipeline.styled_picture()});
  std::vector<Picture::Panel> panels;
  if (preset.picture.layout == Layout::side_by_side) {
    for (const Role role : {Role::target, Role::source})
      panels.push_back(flow_panel(pipeline, role, preset.picture.height));
  }
  panels.push_back(result_panel(pipeline, preset.picture.height));
  return Picture(std::move(panels));
}

Image draw_result(Pipeline& pipeline, int height) {
  return shown_alone(result_panel(pipeline, height), pipeline.preset());
}

Image draw_flow(Pipeline& pipeline, Role role, int height) {
  return shown_alone(flow_panel(pipeline, role, height), pipeline.preset());
}

}  // namespace billow
