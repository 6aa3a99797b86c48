#include "render/six_way.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <glm/geometric.hpp>

#include "render/ray_march.hpp"

namespace billow {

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

}  // namespace billow
