#pragma once

#include "core/function_ref.hpp"
#include "grid/region.hpp"

namespace billow {

/// Light that crosses a grid layer by layer.
struct Beam {
  /// The way back to where it comes from: its longest component is 1 or −1.
  vec3 back{0, 1, 0};
  /// The share of it that strays one cell to each side in a layer, which widens it into a cone.
  float spread = 0;
};

/// Carries a quantity that is 0 outside the grid along a `beam` whose longest component is y. For
/// each row, `cross` gets the values that enter it and writes those that leave. The rows of a layer
/// run in parallel.
void sweep(const Grid& grid, const Beam& beam,
           FunctionRef<void(const Span& row, const float* entering, float* leaving)> cross);

/// Shines any beam through a grid. `depths_of` writes the optical depths that it meets in the cells
/// of a row, and `lit` is given the shares of it that reach their middles. Rows run in parallel.
void shine(const Grid& grid, const Beam& beam, FunctionRef<void(const Span&, float*)> depths_of,
           FunctionRef<void(const Span&, const float*)> lit);

/// Returns about exp(−depth), by a form that becomes vector code.
inline float transmittance_of(float depth) {
  return 1 / (1 + depth * (1 + depth * (1 / 2.0F + depth * (1 / 6.0F + depth / 24))));
}

}  // namespace billow
