#pragma once

#include <array>

#include "grid/block.hpp"
#include "grid/scratch.hpp"

namespace billow {

/// Relief is measured in this many octaves, of about 0.7, 1.4 and 2.8 cells.
inline constexpr int relief_octaves = 3;
/// Whatever depends on the place has a value for each block of this many cells a side.
inline constexpr int block_size = 1 << (relief_octaves - 1);

template <class Value>
using ByRelief = std::array<Value, relief_octaves>;

/// The relief of one octave: how far the smoke's surface turns when it is blurred to twice its
/// scale. It counts a surface as far as that can be seen, and a turn mostly if it is along the
/// flow, so streaks and straight threads have little.
struct ReliefMap {
  Field areas;   ///< Each block has this much surface,
  Field angles;  ///< and this is that area times its mean angle, in radians.

  /// The mean angle of all the surface, or 0 if there is none.
  float mean() const;
  /// Returns the logarithm of the mean angle around each block over that of all the surface. It
  /// tends to 0 where `passes` of smoothing reach no surface.
  Field deviations(float passes) const;
};

/// What smoke looks like.
struct Look {
  ByRelief<ReliefMap> relief;
  /// The smoke fades out over this many cells: about 0.4 if it is mapped, and 0.8 if advected.
  float veil = 0;
};

/// Measures only what `Look::veil` has, which is far quicker than all the look.
float measure_veil(const Field& density, const Region& region);

/// Measures the look of smoke on one grid. Its time goes by the cells with smoke.
class LookMeter {
 public:
  LookMeter(const Grid& grid, ScratchPool pool);

  /// `density` is zero outside `region`. `flow` fills the same box, on a coarser grid.
  Look measure(const Field& density, const Region& region, const FaceField& flow) const;

 private:
  void measure_relief(const Field& opacity, const Region& region, const Block<vec3>& directions,
                      int octave, Look& look) const;

  ScratchPool pool_;
};

}  // namespace billow
