#pragma once

#include "grid/tile_upsampler.hpp"

namespace billow {

/// The least and the greatest value of a field.
struct ValueRange {
  float least = 0;
  float most = 0;

  float peak() const { return std::max(most, -least); }
};

/// Gives a sharp scalar the large scales of its soft twin, and keeps its own fine ones. That is how
/// it takes part in whatever has changed the twin, such as burning or following a target.
///
/// What is missing or too much nearby is shared out in proportion to the sharp values. Only where
/// that cannot make it up is the soft scalar mixed in.
class LargeScaleMatch {
 public:
  /// The sharp scalar lies on `result`, and the soft one has `range` on a grid `ratio` times
  /// coarser.
  LargeScaleMatch(const Grid& result, int ratio, ValueRange range);

  /// Call it for each tile in which either is not zero. Threads may take different tiles.
  void compare(ivec3 tile, const TileValues& sharp, const TileValues& soft);
  /// Call it once all tiles have been compared.
  void solve();
  /// `read_soft` is only called for the few tiles that need those values.
  void apply(ivec3 tile, FunctionRef<void(TileValues&)> read_soft, TileValues& sharp) const;

 private:
  void store_means(ivec3 tile, const TileValues& values, Field& means) const;

  ValueRange range_;
  /// The fields below have a value for each block of this many cells a side. That is at least two
  /// of the soft scalar's cells, below which it is too blurred to go by.
  int block_;
  TileUpsampler upsampler_;
  Field missing_;
  Field room_up_;    ///< The values could rise by so much,
  Field room_down_;  ///< or fall by so much.
  Field gain_;       ///< They go this share of that way, upwards if it is positive.
  Field mixture_;    ///< They go this share of the way to the soft values.
};

}  // namespace billow
