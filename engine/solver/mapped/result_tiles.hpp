#pragma once

#include "grid/tile_upsampler.hpp"

namespace billow {

/// The tiles of a result, and how they lie over the coarser grid of its motion.
class ResultTiles {
 public:
  ResultTiles(const Grid& motion, int ratio);

  const Grid& grid() const { return grid_; }
  /// This many of the result's cells are as long as one of the motion's.
  int ratio() const { return ratio_; }
  /// A tile has this many cells.
  int volume() const { return tile_volume(grid_.dim()); }

  /// Lists the tiles that lie over any value of `field`, which is only read on `region`.
  std::vector<ivec3> over(const Field& field, const Region& region) const;
  /// Reads a field of the motion's grid on a tile, smoothly and with no new extremes. Returns false
  /// if the values are all zeros.
  bool read(const Field& field, ivec3 tile, TileValues& out) const {
    return upsampler_.read(field, tile, out);
  }

 private:
  Grid grid_;
  int ratio_;
  TileUpsampler upsampler_;
};

}  // namespace billow
