#pragma once

#include <array>
#include <optional>
#include <vector>

#include "core/toggle.hpp"
#include "grid/array.hpp"
#include "import/read/sequence_header.hpp"

namespace billow {

/// Takes arrays from the cells that files have to those that Billow computes on: cubes of one size,
/// along rising axes, and one layer of them for a flow that is only a slab.
class EvenCells {
 public:
  /// `regrid` is the option of that name. Throws `InputError` if the cubes are beyond the limits.
  EvenCells(const SequenceHeader& stored, Toggle regrid);

  /// It is that of the new cells.
  const SequenceHeader& header() const { return header_; }
  /// `stored` may be a scalar, a velocity or empty.
  Array resampled(Array stored) const;

 private:
  void flatten();
  void choose_cubes(Toggle regrid);
  std::vector<float> places_along(int axis) const;

  SequenceHeader stored_;
  SequenceHeader header_;
  std::array<int, 3> from_axis_{0, 1, 2};  ///< Each new axis is this one of the stored.
  int layers_ = 1;                         ///< A cell is the mean of this many across a slab.
  glm::bvec3 is_evened_{false};
  /// For each new axis, the stored position of each face and each centre in turn. They are empty if
  /// the cells stay as they are.
  std::array<std::vector<float>, 3> places_;
  vec3 gains_{1};
};

}  // namespace billow
