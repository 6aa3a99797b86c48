#pragma once

#include <span>
#include <vector>

#include "grid/scratch.hpp"
#include "solver/advection.hpp"

namespace billow {

/// The way that the air of each cell has come in one step, by the midpoint rule. It is found once,
/// and then carries any number of fields. Since it follows a curved path, steps can be longer than
/// those of `advect`.
class Trace {
 public:
  /// It keeps a field for each axis from the pool, and `carry` takes this many more.
  static constexpr int fields_to_carry = 2;
  /// After a long way, `carry` takes back so many times the blur of its interpolation. The ways are
  /// means over neighbouring faces, and their loss of the finest eddies adds to that blur.
  static constexpr float sharpening = 1.4F;
  /// Short steps are many, and would heap up noise, so after a short way it leaves a little blur.
  static constexpr float sharpening_if_short = 0.85F;
  static constexpr float short_way = 1;  ///< These two are in cells.
  static constexpr float long_way = 2.5F;

  /// `velocity` must be known on `region`, and as far upstream of what is to be carried.
  Trace(const FaceField& velocity, float duration, const Region& region, const ScratchPool& pool);

  /// The way along `axis`, in cells. It is zero outside the region.
  const Field& way(int axis) const { return ways_[axis]; }
  vec3 way_to(ivec3 cell) const;

  /// Carries cell or face values, and writes the samples of `to` in `region`. The duration in
  /// `options` does not count.
  ///
  /// For MacCormack's scheme it takes back the blur of linear interpolation, which is known from
  /// the ways, by second differences of the result. That spares the second reading at
  /// scattered places, which going there and back again would take.
  void carry(const Field& from, const Region& region, const AdvectionOptions& options,
             Field& to) const;

  /// Lengthens a backward map by this step. The first fields of `map` are its displacements, and
  /// any others are only carried. It takes as many from the pool.
  void extend_map(const Region& region, std::span<Field> map) const;

 private:
  ScratchPool pool_;
  std::vector<Scratch<Field>> ways_;
};

}  // namespace billow
