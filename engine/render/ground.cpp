#include "render/ground.hpp"

#include <glm/geometric.hpp>
#include <numbers>

#include "grid/interpolation.hpp"
#include "render/options.hpp"

namespace billow {
namespace {

/// A block of smoke, which the ground sees as a small ball.
struct Puff {
  vec3 centre;
  float area;       ///< It hides this much of the sky,
  float intensity;  ///< and gives off this much light that gets out of the smoke.
};

constexpr int puff_size = 4;  // In cells of the soft light, which are two voxels wide.

std::vector<Puff> puffs_of(const SoftLight& light) {
  const Grid& grid = light.depth.grid();
  constexpr float face = 4;  // The side of a cell has this area, in voxels.
  std::vector<Puff> puffs;
  for_each_cell({ivec3(0), (grid.size() + puff_size - 1) / puff_size}, [&](ivec3 block) {
    Puff puff{vec3(0), 0, 0};
    float weights = 0;
    for_each_cell(Box{block * puff_size, (block + 1) * puff_size}.clipped(grid.cells()),
                  [&](ivec3 cell) {
                    // What the sky can reach can also be seen from outside.
                    const float area = face * light.sky[cell] * std::min(light.depth[cell], 1.0F);
                    const float intensity =
                        light.emission ? face * light.sky[cell] * (*light.emission)[cell] : 0;
                    puff = {puff.centre + (area + intensity) * 2 * position_of(cell),
                            puff.area + area, puff.intensity + intensity};
                    weights += area + intensity;
                  });
    constexpr float too_faint = 0.1F;
    if (weights > too_faint) puffs.push_back({puff.centre / weights, puff.area, puff.intensity});
  });
  return puffs;
}

/// Returns the share of the sky that reaches `point`, and the mean radiance of the fire there.
glm::vec2 sky_and_glow(std::span<const Puff> puffs, vec3 point) {
  constexpr float radius = 1.5F * puff_size;
  glm::vec2 sums(0);
  for (const Puff& puff : puffs) {
    const vec3 way = puff.centre - point;
    const float square = glm::dot(way, way) + radius * radius;
    sums += glm::vec2(puff.area, puff.intensity) * (way.y / (square * std::sqrt(square)));
  }
  sums /= std::numbers::pi_v<float>;
  return {std::exp(-sums.x), sums.y};
}

float sunlight_at(const Field& depth, vec3 point, vec3 sun) {
  const vec3 size(depth.grid().size());
  if (sun.y <= 0) return 0;
  // The ray sets out from the floor, which may lie below the grid.
  const vec3 start = point / 2.0F - sun * (point.y / 2 / sun.y);
  const float steps = std::min(size.y / sun.y, glm::length(start) + glm::length(size));
  float sum = 0;
  for (int step = 0; static_cast<float>(step) < steps; ++step) {
    const vec3 place = start + sun * (static_cast<float>(step) + 0.5F);
    if (place.x > 0 && place.z > 0 && place.x < size.x && place.z < size.z)
      sum += interpolate(depth, place);
  }
  sum *= glm::length(sun);
  constexpr float scattered = 0.25F;  // This share gets through four times as much smoke.
  // The floor has its own colour in the default light, and a lower one only grazes it.
  const float facing = std::min(glm::normalize(sun).y / RenderOptions{}.to_light().y, 1.0F);
  return facing * glm::mix(std::exp(-sum), std::exp(-sum / 4), scattered);
}

}  // namespace

Ground light_ground(const SoftLight& light, const Box& domain, vec3 sun) {
  const vec3 size(domain.size());
  constexpr float reach = 1.1F;  // In lengths of the domain's longest side.
  Ground ground{.centre = vec3(domain.lo) + size * vec3(0.5F, 0, 0.5F),
                .half_side = reach * std::max({size.x, size.y, size.z})};
  const auto offset_of = [](const Array& map, ivec3 texel) {
    const vec3 across = position_of(texel) / vec3(map.grid.size()) * 2.0F - 1.0F;
    return vec3(across.x, 0, across.y);
  };

  constexpr int soft_texels = 64;
  const std::vector<Puff> puffs = puffs_of(light);
  Array soft(Grid(2, ivec3(soft_texels)), 2);
  for_each_cell(Region(soft.grid.cells()), [&](ivec3 texel) {
    const glm::vec2 values =
        sky_and_glow(puffs, ground.centre + ground.half_side * offset_of(soft, texel));
    std::copy_n(&values.x, 2, soft.at(texel));
  });

  constexpr int finer = 3;
  ground.light = Array(soft.grid.refined(finer), 4);
  for_each_cell(Region(ground.light.grid.cells()), [&](ivec3 texel) {
    const vec3 offset = offset_of(ground.light, texel);
    const vec3 in_soft = position_of(texel) / float{finer} - 0.5F;
    const float fade = 1 - glm::smoothstep(0.1F, 0.98F, glm::length(offset));
    const glm::vec4 values(
        fade > 0 ? sunlight_at(light.depth, ground.centre + ground.half_side * offset, sun) : 1,
        soft.sample(in_soft, 0), soft.sample(in_soft, 1), fade * fade);
    std::copy_n(&values.x, 4, ground.light.at(texel));
  });
  return ground;
}

}  // namespace billow
