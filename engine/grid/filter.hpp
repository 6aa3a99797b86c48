#pragma once

#include <span>

#include "grid/region.hpp"
#include "grid/scratch.hpp"

namespace billow {

struct Tap {
  int offset;
  float weight;
};

/// Convolves with `taps` along each axis in turn, clamping to the edge. Boundary faces are not
/// filtered along their own axis, so a symmetric three-tap filter keeps a velocity divergence-free.
void filter(Field& field, std::span<const Tap> taps);

/// The same with the three taps `side`, 1 − 2 `side` and `side`, in one pass. It only writes the
/// samples of `region`.
void smooth_once(const Field& field, float side, const Region& region, Field& smoothed);

/// Applies the filter [1 2 1] / 4 `passes` times; each pass adds a variance of ½. `passes` may be
/// fractional, and a small negative number sharpens.
void smooth(Field& field, float passes = 1);

inline constexpr int extremes_reach = 2;
/// Writes the least and the greatest value within `extremes_reach` cells along each axis. They are
/// right for the cells that far inside `region`. It takes two fields from the pool.
void find_extremes_nearby(const Field& field, const Region& region, const ScratchPool& pool,
                          Field& least, Field& most);

/// Replaces each value with the largest that lies within `reach` cells of it along each axis.
/// Ghosts count, so the field should not be negative.
void dilate(Field& field, int reach);

}  // namespace billow
