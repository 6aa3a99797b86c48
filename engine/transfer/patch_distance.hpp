#pragma once

#include "grid/field.hpp"

namespace billow {

/// The first value of a patch, and the steps to its next row and its next plane.
struct Patch {
  Patch(const Field& field, ivec3 corner)
      : values(&field[corner]), row(field.grid().strides()[1]), plane(field.grid().strides()[2]) {}

  const float* values;
  Index row;
  Index plane;
};

/// The sum of squared differences between two patches of `size` values. It may give up, and return
/// the sum so far, once that has reached `limit`.
float patch_distance(const Patch& a, const Patch& b, ivec3 size, float limit);

}  // namespace billow
