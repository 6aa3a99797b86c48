#pragma once

#include "grid/region.hpp"

// These find where a field has values, and copy such a part of it.

namespace billow {

/// Returns the stretch of `row` from its first magnitude above `threshold` to its last.
Span filled_part(const Field& field, const Span& row, float threshold);
/// Returns the smallest box that holds every magnitude above `threshold`.
Box bounds_above(const Field& field, float threshold);

/// Copies the samples that two fields share, where the first of `to` is at `offset` in `from`.
void copy_overlap(const Field& from, ivec3 offset, Field& to);
/// Returns the cells of `field` in `box`, and zeros where it has none.
Field cropped(const Field& field, const Box& box);

}  // namespace billow
