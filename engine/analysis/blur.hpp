#pragma once

#include "grid/filter.hpp"

namespace billow {

/// Convolves with `taps` along each axis in turn. The field is mirrored at its sides, as SciPy
/// does, so that figures agree with those of a script.
Field filtered_with_mirrors(const Field& field, std::span<const Tap> taps);
Field gaussian_blur(const Field& field, float deviation);

/// The differences are central, other than at the sides.
inline vec3 central_gradient(const Field& field, ivec3 cell) {
  vec3 gradient(0);
  for (int axis = 0; axis < field.grid().dim(); ++axis) {
    const ivec3 ahead = field.samples().nearest(cell + unit(axis));
    const ivec3 behind = field.samples().nearest(cell - unit(axis));
    gradient[axis] =
        (field[ahead] - field[behind]) / static_cast<float>(ahead[axis] - behind[axis]);
  }
  return gradient;
}

}  // namespace billow
