#pragma once

#include "figure/projection.hpp"

// What is drawn over the pictures to explain them.

namespace billow {

/// What the user asks to see over any view.
struct Guides {
  bool box = true;     ///< A volume is drawn with its box and its floor,
  bool plane = false;  ///< and with the plane of the slices.
  bool cages = false;
};

/// Draws the guides, and arrows, obstacles and patches as the view's mode asks.
void draw_overlays(Drawing& drawing, const View& view, std::size_t place,
                   const Projection& projection, const Guides& guides);

/// Draws a line of text's height at the top right of `area`; or nothing, for smoke.
void draw_colour_bar(Drawing& drawing, const View& view, const Rect& area, Paint ink);

/// The slice's channels at a point of the grid; null outside it.
const float* slice_at(const Slice& slice, const Plane& plane, vec3 point);

}  // namespace billow
