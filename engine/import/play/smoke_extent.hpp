#pragma once

#include <span>

#include "grid/channel.hpp"

namespace billow {

/// Where a frame has any smoke or channel.
struct SmokeExtent {
  SmokeExtent(const Field& density, std::span<const Channel> channels);

  Box bounds;
  vec3 top_speed{0};  ///< Only a `Sequence` sets this, along each axis.
  Field rows;         ///< On a 2D grid over y and z, it has the number of such cells in each row.
};

}  // namespace billow
