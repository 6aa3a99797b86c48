#pragma once

#include "core/function_ref.hpp"
#include "grid/region.hpp"

namespace billow {

/// Light that crosses a grid layer by layer, from above or from below.
struct Beam {
  /// The way back to where it comes from: y is 1 or −1, and x and z are no longer than that.
  vec3 back{0, 1, 0};
  /// The share of it that strays one cell to each side in a layer, which widens it into a cone.
  float spread = 0;
};

/// Carries a quantity that is 0 outside the grid along `beam`. For each row, `cross` gets the
/// values that enter it and writes those that leave. The rows of a layer run in parallel.
void sweep(const Grid& grid, const Beam& beam,
           FunctionRef<void(const Span& row, const float* entering, float* leaving)> cross);

/// Returns about exp(−depth), by a form that becomes vector code.
inline float transmittance_of(float depth) {
  return 1 / (1 + depth * (1 + depth * (1 / 2.0F + depth * (1 / 6.0F + depth / 24))));
}

}  // namespace billow
