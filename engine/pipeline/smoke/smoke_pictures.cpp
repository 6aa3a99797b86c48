#include "pipeline/smoke/smoke_pictures.hpp"

#include "core/byte.hpp"
#include "core/overloaded.hpp"
#include "grid/resize.hpp"
#include "pipeline/smoke/framing.hpp"
#include "render/mesh_picture.hpp"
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

int surface_width(int height) { return (height * 2 / 3) * 2; }

Picture::Panel result_panel(Pipeline& pipeline, int height) {
  const Method& method = pipeline.method();
  const Preset& preset = pipeline.preset();
  if (pipeline.surface())
    return draw_surface(*pipeline.surface(), preset, {surface_width(height), height}, 2);
  if (const Image* styled = pipeline.styled_picture()) {
    Image look =
        styled->height == height
            ? *styled
            : resized_image(*styled, std::max(styled->width * height / styled->height, 1), height);
    if (preset.picture.look_in_scene)
      look = look_with_obstacles(std::move(look), method.solids(), preset);
    return look;
  }
  return smoke_panel(
      {method.density(), method.channels(), method.solids(), meaning_of_density(preset.target)},
      preset, pipeline.framing(), height);
}

Image shown_alone(Picture::Panel panel, const Preset& preset) {
  return Picture({std::move(panel)}).shown(preset.render.background, preset.picture.alpha_mode());
}

}  // namespace

bool is_look_alone(const Preset& preset) {
  return preset.has_look() && preset.picture.layout == Layout::result &&
         !preset.picture.look_in_scene;
}

Image look_with_obstacles(Image look, std::span<const Solid> solids, const Preset& preset) {
  if (solids.empty() || preset.look_files.value->has_guide()) return look;
  const Field nothing(preset.fine_grid());
  const Rays rays = camera_rays(nothing.grid(), preset.camera,
                                static_cast<float>(look.width) / static_cast<float>(look.height));
  const Image obstacles = tone_mapped(draw_volume(light_smoke({nothing, {}, solids}, preset.render),
                                                  rays, {look.width, look.height}),
                                      vec3(0), Alpha::straight);
  for (std::size_t i = 0; i < look.rgba.size(); i += 4) {
    const float above = static_cast<float>(obstacles.rgba[i + 3]) / 255;
    const float cover = glm::mix(static_cast<float>(look.rgba[i + 3]) / 255, 1.0F, above);
    for (std::size_t c = i; above > 0 && c < i + 3; ++c)
      look.rgba[c] = to_byte(glm::mix<float>(look.rgba[c], obstacles.rgba[c], above / cover) / 255);
    look.rgba[i + 3] = to_byte(cover);
  }
  return look;
}

LinearImage draw_surface(const TexturedMesh& surface, const Preset& preset, glm::ivec2 size,
                         int oversampling) {
  const MeshSequence& meshes = *preset.meshes.value;
  return draw_mesh(surface, {meshes.lowest(), meshes.highest(), meshes.is_z_up()}, preset.render,
                   preset.camera, size, oversampling);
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

glm::ivec2 picture_size(const Preset& preset) {
  const int height = preset.picture.height;
  if (preset.surface.is_on()) return {surface_width(height), height};
  if (is_look_alone(preset)) return preset.look_grid().size();
  int width = picture_size(preset.has_look() ? preset.look_grid() : preset.fine_grid(), height).x;
  if (preset.picture.layout == Layout::side_by_side)
    width +=
        picture_size(preset.target.grid, height).x + picture_size(preset.source.grid, height).x;
  return {width, height};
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

Image draw_fields(const Field& density, std::span<const Channel> channels, const Preset& preset) {
  const DensityIs meaning = find_flame(channels) != nullptr ? DensityIs::soot : DensityIs::smoke;
  const Framing framing =
      preset.camera.frames_smoke() ? frame_the_smoke(density, channels) : Framing{};
  return shown_alone(
      smoke_panel({density, channels, {}, meaning}, preset, framing, preset.picture.height),
      preset);
}

Image draw_flow(Pipeline& pipeline, Role role, int height) {
  return shown_alone(flow_panel(pipeline, role, height), pipeline.preset());
}

}  // namespace billow
