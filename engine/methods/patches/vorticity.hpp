#pragma once

#include <cstdint>

#include "grid/region.hpp"

namespace billow {

/// Vorticity on the lower edges of cells, with the components of a cell side by side, so that a row
/// of a small patch is one short run of memory.
template <class T>
class BasicVorticity {
 public:
  BasicVorticity() = default;
  explicit BasicVorticity(const Grid& grid)
      : components_(grid.dim() == 2 ? 1 : 3),
        edges_{grid.each_axis(1), grid.size()},
        values_(Grid(grid.dim(), place(grid.size()))) {}

  int components() const { return components_; }
  /// The edges with a face on every side. The others are never used.
  const Box& edges() const { return edges_; }

  const BasicField<T>& values() const { return values_; }
  /// Where a cell's first component is in `values`.
  ivec3 place(ivec3 cell) const { return {cell.x * components_, cell.y, cell.z}; }
  T* at(ivec3 cell) { return &values_[place(cell)]; }
  const T* at(ivec3 cell) const { return &values_[place(cell)]; }

 private:
  int components_ = 1;
  Box edges_;
  BasicField<T> values_;
};

using Vorticity = BasicVorticity<float>;

/// Vorticity in whole steps, for the seam search alone: a row of a 5³ patch is then one vector.
using RoundedVorticity = BasicVorticity<std::int16_t>;

/// How vorticity is rounded.
struct Rounding {
  /// As fine as it can be with no overflow in the distance between two patches of `patch_values`
  /// values, one of them in a source whose vorticity is at most `source_peak`.
  static Rounding finest(float source_peak, std::int64_t patch_values);

  float steps_per_unit = 1;
  float most_steps = 0;  ///< Larger magnitudes, which only seams have, are cut off here.
};

void compute_vorticity(const FaceField& velocity, const Region& region, Vorticity& vorticity);

void compute_vorticity(const FaceField& velocity, const Region& region, Rounding rounding,
                       RoundedVorticity& vorticity);

/// Rounds a whole source as finely as patches of `patch_values` values allow, and returns how.
Rounding round_vorticity(const Vorticity& exact, std::int64_t patch_values,
                         RoundedVorticity& rounded);

}  // namespace billow
