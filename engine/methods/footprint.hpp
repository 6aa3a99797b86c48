#pragma once

#include "grid/grid.hpp"

namespace billow {

/// How much of the fine grid a method has in memory at once, at most.
struct Footprint {
  Grid box;                   ///< Its fields have this size,
  double share_of_rows = 1;   ///< and it writes to this share of their rows.
  double share_of_smoke = 1;  ///< This share of the box has smoke in it or near it,
  double share_of_tiles = 1;  ///< and this share of the result's tiles has smoke in it.

  double cells() const { return share_of_rows * static_cast<double>(box.cells().volume()); }
};

}  // namespace billow
