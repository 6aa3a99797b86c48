#pragma once

#include <span>

#include "grid/region.hpp"

namespace billow {

struct Tap {
  int offset;
  float weight;
};

/// Convolves with `taps` along each axis in turn, clamping to the edge. Boundary faces are not
/// filtered along their own axis, so a symmetric three-tap filter keeps a velocity divergence-free.
void filter(Field& field, std::span<const Tap> taps);

/// The same for a field that is zero outside `region`. It only writes those samples of `filtered`,
/// and of `scratch`, which must both be zero elsewhere.
void filter(const Field& field, std::span<const Tap> taps, const Region& region, Field& scratch,
            Field& filtered);

/// Applies the filter [1 2 1] / 4 `passes` times; each pass adds a variance of ½. `passes` may be
/// fractional, and a small negative number sharpens.
void smooth(Field& field, float passes = 1);

/// Replaces each value with the largest that lies within `reach` cells of it along each axis.
/// Ghosts count, so the field should not be negative.
void dilate(Field& field, int reach);

}  // namespace billow
