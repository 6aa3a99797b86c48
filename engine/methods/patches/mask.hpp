#pragma once

#include <optional>

#include "grid/scratch.hpp"
#include "grid/tiles.hpp"
#include "grid/upsample.hpp"

namespace billow {

/// The density masks of §4: 1 where there is smoke and 0 elsewhere, on both grids.
///
/// The fine mask thresholds the upsampled coarse density, for the source too. With the source's own
/// fine density the two masks would differ in kind, and even a flow would not match itself.
class DensityMask {
 public:
  DensityMask(const Grid& coarse, const Grid& fine, int factor, ScratchPool pool = {});

  void update(const Field& coarse_density, float threshold);

  const Field& coarse() const { return coarse_; }
  const Field& fine() const { return fine_.value(); }
  /// Holds every 1 of the fine mask.
  const Region& region() const { return region_; }
  /// Gives the fine mask back to the pool, until the next `update`.
  void release_fine() { fine_.reset(); }

 private:
  Field coarse_;
  ScratchPool pool_;
  std::optional<Scratch<Field>> fine_;
  Upsampler upsampler_;
  TileMap smoky_;
  Region region_;
};

}  // namespace billow
