#include "solver/vortex.hpp"

#include <cmath>
#include <glm/geometric.hpp>

#include "grid/interpolation.hpp"
#include "grid/region.hpp"
#include "solver/units.hpp"

namespace billow {

void whirl(const Vortex& vortex, const FaceField& velocity, FaceField& whirled) {
  const Units units(velocity.grid());
  const vec3 centre = units.place(vortex.position);
  const vec3 axis = velocity.dim() == 2 ? vec3(0, 0, 1) : units.direction(vortex.axis);
  const float radius = units.length(vortex.radius);
  const float grip = 1 - Units::retention(vortex.rate);
  const auto change_at = [&](vec3 point) {
    constexpr float reach = 4;  // In radii. The air beyond is only moved by the air within.
    const float along = glm::dot(point - centre, axis);
    const vec3 outward = (point - centre - along * axis) / radius;
    const float square = glm::dot(outward, outward);
    const float beyond_its_ends = std::abs(along) - units.length(vortex.length) / 2;
    const float share = grip * glm::smoothstep(-reach, -1.0F, -std::sqrt(square)) *
                        glm::smoothstep(-radius, radius, -beyond_its_ends);
    if (share == 0 || axis == vec3(0)) return vec3(0);
    const vec3 own = interpolate(velocity, point);
    // Scully's profile turns as a solid does in the core, and falls as 1 / r outside it.
    const vec3 around = glm::cross(axis, outward);
    const float turning =
        2 * units.speed(vortex.speed) / (1 + square) - glm::dot(own, around) / (square + 1e-12F);
    const float rising = vortex.lift != 0 ? units.speed(vortex.lift) - glm::dot(own, axis) : 0;
    return share * (turning * around + std::exp(-square) * rising * axis);
  };
  for (const Field& faces : velocity) {
    const int component = faces.stagger();
    for_each_cell(Region(faces.samples()), [&](ivec3 face) {
      whirled[component][face] = faces[face] + change_at(position_of(face, component))[component];
    });
  }
}

}  // namespace billow
