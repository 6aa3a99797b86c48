#include "render/passes.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <glm/geometric.hpp>
#include <vector>

#include "grid/interpolation.hpp"
#include "render/ray_march.hpp"

namespace billow {
namespace {

/// Returns where a point is seen, in pixels from the middle of the picture.
glm::vec2 seen_at(vec3 point, const Rays& rays, int dim, glm::vec2 size) {
  const vec3 way = point - rays.eye;
  const float depth = dim == 2 ? 1 : glm::dot(way, rays.forward);
  const auto along = [&](vec3 side) { return glm::dot(way, side) / glm::dot(side, side); };
  return glm::vec2(along(rays.right), along(rays.up)) / depth * size / 2.0F;
}

}  // namespace

LinearImage draw_six_way(const Subject& subject, RenderOptions render, const Rays& rays,
                         glm::ivec2 size) {
  std::array panels{LinearImage(size.x, size.y), LinearImage(size.x, size.y)};
  const auto draw = [&](const Subject& shown, const RenderOptions& light, auto take) {
    const LinearImage picture = draw_volume(light_smoke(shown, light), rays, size);
    for (std::size_t i = 0; i < picture.pixels.size(); ++i) take(i, picture.pixels[i]);
  };
  render.shaded = vec3(0);
  render.soot = vec3(1);
  if (find_flame(subject.channels) != nullptr) {
    render.lit = vec3(0);
    draw({subject.density, subject.channels, {}, subject.density_is}, render,
         [&](std::size_t i, glm::vec4 pixel) {
           panels[1].pixels[i].a = std::max({pixel.r, pixel.g, pixel.b});
         });
  }

  render.lit = vec3(1);
  render.exposure = 0;
  const std::array sides{rays.right, rays.up, rays.forward};
  for (int index = 0; index < 6; ++index) {
    const vec3 to_light = (index < 3 ? 1.0F : -1.0F) * glm::normalize(sides[index % 3]);
    render.light_azimuth = glm::degrees(std::atan2(to_light.x, to_light.z));
    render.light_elevation = glm::degrees(std::asin(std::clamp(to_light.y, -1.0F, 1.0F)));
    draw({subject.density, {}, subject.solids, subject.density_is}, render,
         [&](std::size_t i, glm::vec4 pixel) {
           panels[index / 3].pixels[i][index % 3] = pixel.g;
           panels[0].pixels[i].a = pixel.a;
         });
  }
  return side_by_side(panels);
}

LinearImage draw_motion(const Subject& subject, const FaceField& velocity,
                        const RenderOptions& render, const Rays& rays, const Rays& next,
                        glm::ivec2 size) {
  // The motion is drawn as the colour of evenly lit smoke, so each part counts as much as it shows.
  const Grid& grid = subject.density.grid();
  const Field* flame = find_flame(subject.channels);
  Field seen(grid);
  for_each_cell(Region(grid.cells()), [&](ivec3 cell) {
    constexpr float flame_as_smoke = 0.3F;
    seen[cell] = subject.density[cell] + (flame != nullptr ? flame_as_smoke * (*flame)[cell] : 0);
  });
  Volume volume = light_smoke({seen, {}, {}}, {.opacity = render.opacity, .anisotropy = 0});
  volume.lit = vec3(1);
  volume.shaded = vec3(0);
  volume.colours = Array(volume.voxels.grid, 4);

  const auto farthest = static_cast<float>(size.y) / 4;  // In pixels. Colours lie from 0 to 1.
  const vec3 ratio = vec3(grid.size()) / vec3(velocity.grid().size());
  for_each_cell(Region(volume.voxels.grid.cells()), [&](ivec3 voxel) {
    float* values = volume.voxels.at(voxel);
    values[1] = 1;
    values[2] = 0;
    if (values[0] == 0) return;
    const vec3 point =
        position_of(voxel - volume.domain.lo) / static_cast<float>(volume.refinement);
    const vec3 later = point + ratio * interpolate(velocity, point / ratio);
    const glm::vec2 moved =
        seen_at(later, next, grid.dim(), size) - seen_at(point, rays, grid.dim(), size);
    const glm::vec2 colour = values[0] * glm::clamp(0.5F + moved / (2 * farthest), 0.0F, 1.0F);
    std::copy_n(&colour.x, 2, volume.colours.at(voxel));
    volume.colours.at(voxel)[2] = values[0];
  });
  LinearImage picture = ray_march(volume, rays, size, Filter::linear);
  for (glm::vec4& pixel : picture.pixels)
    pixel = glm::vec4((2.0F * glm::vec2(pixel) - pixel.b) * farthest, 0, pixel.b);
  return picture;
}

}  // namespace billow
