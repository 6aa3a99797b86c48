#pragma once

#include <span>

#include "grid/channel.hpp"

namespace billow {

/// Returns the magnitude up to which a field counts as empty.
float faintest_in(const Field& values);

/// Where a frame has any smoke or channel.
struct SmokeExtent {
  SmokeExtent(const Field& density, std::span<const Channel> channels);

  Box bounds;
  Field rows;  ///< On a 2D grid over y and z, it has the number of such cells in each row.
  /// The scalar that fills most cells has this many, without the faint halo of numerical blur.
  double cells_without_halo = 0;
};

}  // namespace billow
