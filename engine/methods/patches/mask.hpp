#pragma once

#include "grid/tiles.hpp"
#include "grid/upsample.hpp"

namespace billow {

/// The density masks of §4: 1 where there is smoke and 0 elsewhere, on both grids.
///
/// The fine mask thresholds the upsampled coarse density, for the source too. With the source's own
/// fine density the two masks would differ in kind, and even a flow would not match itself.
class DensityMask {
 public:
  DensityMask(const Grid& coarse, const Grid& fine, int factor);

  void update(const Field& coarse_density, float threshold);

  const Field& coarse() const { return coarse_; }
  const Field& fine() const { return fine_; }
  /// Holds every 1 of the fine mask.
  const Region& region() const { return region_; }
  /// The fine mask, which is zero before the first `update` and after `clear_fine`.
  std::vector<Field*> work_fields() { return {&fine_}; }
  void clear_fine() { clear(fine_, region_); }

 private:
  Field coarse_;
  Field fine_;
  Upsampler upsampler_;
  TileMap smoky_;
  Region region_;
};

}  // namespace billow
