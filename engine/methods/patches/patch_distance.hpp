#pragma once

#include "grid/field.hpp"

namespace billow {

/// The first value of a patch, and the steps to its next row and its next plane.
template <class T>
struct BasicPatch {
  BasicPatch(const BasicField<T>& field, ivec3 corner)
      : values(&field[corner]), row(field.grid().strides()[1]), plane(field.grid().strides()[2]) {}
  /// Every row of this patch is `same_row`.
  explicit BasicPatch(const T* same_row) : values(same_row), row(0), plane(0) {}

  const T* values;
  Index row;
  Index plane;
};

using Patch = BasicPatch<float>;

/// The sum of squared differences between two patches of `size` values, over every `row_step`th row
/// when the rows are counted through all planes. It may give up, and return the sum so far, once
/// that has reached `limit`.
float patch_distance(const Patch& a, const Patch& b, ivec3 size, int row_step, float limit);

}  // namespace billow
