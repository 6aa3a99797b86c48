#pragma once

#include "grid/field.hpp"

namespace billow {

/// Interpolates `field` linearly at `position`, in cells; beyond its samples, at the nearest one.
/// The plain reference for the kernels that interpolate.
inline float sample(const Field& field, vec3 position) {
  const Box samples = field.samples();
  const vec3 place =
      glm::clamp(position - position_of(ivec3(0), field.stagger()), vec3(0), vec3(samples.hi - 1));
  const ivec3 base(place);
  float sum = 0;
  for_each_cell(Box{base, base + 2}.clipped(samples), [&](ivec3 corner) {
    const vec3 nearness = 1.0F - glm::abs(place - vec3(corner));
    sum += nearness.x * nearness.y * nearness.z * field[corner];
  });
  return sum;
}

inline vec3 sample(const FaceField& field, vec3 position) {
  vec3 result(0);
  for (const Field& component : field) result[component.stagger()] = sample(component, position);
  return result;
}

}  // namespace billow
