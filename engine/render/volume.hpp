#pragma once

#include <span>
#include <vector>

#include "grid/array.hpp"
#include "render/look.hpp"
#include "solver/solid.hpp"

namespace billow {

/// Smoke that is ready to be drawn, by the ray marcher here or by its twin in `shaders/smoke.frag`.
/// Both take every constant from this struct and the `Look`, so they draw the same picture.
struct Volume {
  static constexpr int brick_size = 8;

  /// Two channels: the density, and the share of the light that gets there.
  Array cells;
  /// One channel on a grid `brick_size` times coarser: 1 where a sample may meet smoke, else 0.
  Array bricks;
  Box occupied;  ///< Holds every such brick, in cells.
  std::vector<Solid> solids;
  float extinction = 0;  ///< Per cell, at density 1.
  float step = 1;        ///< Between the samples of a ray, in cells.
  vec3 to_light{0, 1, 0};
};

/// Lights `density`, a one-channel array, from above and casts the shadows of smoke and solids.
Volume light_smoke(const Array& density, std::span<const Solid> solids, const Look& look);

}  // namespace billow
