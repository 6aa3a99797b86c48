#pragma once

#include <span>
#include <vector>

#include "grid/array.hpp"
#include "render/options.hpp"
#include "solver/solid.hpp"

namespace billow {

/// Lit smoke, ready for `ray_march` or for its GLSL version in `shaders/smoke.frag`. Both take
/// every constant from this struct and the `RenderOptions`, so they draw the same picture.
struct Volume {
  static constexpr int brick_size = 8;

  /// Two channels: the density, and the share of the light that gets there.
  Array cells;
  /// One channel on a grid `brick_size` times coarser: 1 where a sample may meet smoke, else 0.
  Array bricks;
  Box occupied;  ///< The bounding box of the occupied bricks, in cells.
  std::vector<Solid> solids;
  float extinction = 0;  ///< The optical depth of one cell at density 1.
  float step = 1;        ///< The distance between the samples of a ray, in cells.
  vec3 to_light{0, 1, 0};
};

/// Lights `density`, a one-channel array, from above and casts the shadows of smoke and solids.
Volume light_smoke(const Array& density, std::span<const Solid> solids,
                   const RenderOptions& render);

}  // namespace billow
