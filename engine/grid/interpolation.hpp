#pragma once

#include <glm/vec4.hpp>
#include <span>

#include "grid/field.hpp"

namespace billow {

/// Interpolates linearly at the fractional index `place`, in a block of `size` values that are
/// `strides` apart. It clamps to the edge of the block.
template <class T, class Result = decltype(T{} * 1.0F)>
inline Result interpolate(const T* values, const Strides& strides, ivec3 size, vec3 place) {
  place = glm::min(glm::max(place, 0.0F), vec3(size - 1));
  const ivec3 base(place);
  const vec3 t = place - vec3(base);
  const T* at = values + base.x * strides[0] + base.y * strides[1] + base.z * strides[2];
  const Index x = t.x > 0 ? strides[0] : 0;
  const Index y = t.y > 0 ? strides[1] : 0;
  const auto in_row = [&](const T* first) {
    const Result left(first[0]);
    return left + t.x * (Result(first[x]) - left);
  };
  const auto in_plane = [&](const T* corner) {
    const Result low = in_row(corner);
    return low + t.y * (in_row(corner + y) - low);
  };
  const Result front = in_plane(at);
  return t.z > 0 ? front + t.z * (in_plane(at + strides[2]) - front) : front;
}

/// The weights of four samples in a row, at the fraction `t` of the way from the second to the
/// third.
inline glm::vec4 catmull_rom(float t) {
  return 0.5F * glm::vec4(t * (t * (2 - t) - 1), t * t * (3 * t - 5) + 2, t * (t * (4 - 3 * t) + 1),
                          t * t * (t - 1));
}

/// Interpolates at `position`, in cells. For many points, `advect` and `Upsampler` are faster.
inline float interpolate(const Field& field, vec3 position) {
  return interpolate(field.data(), field.grid().strides(), field.samples().hi,
                     position - position_of(ivec3(0), field.stagger()));
}

/// Interpolates at `first`, and at points `spacing` apart from there on along x.
void interpolate_along_x(const Field& field, vec3 first, float spacing, std::span<float> out);

inline vec3 interpolate(const FaceField& field, vec3 position) {
  vec3 result(0);
  for (const Field& component : field)
    result[component.stagger()] = interpolate(component, position);
  return result;
}

}  // namespace billow
