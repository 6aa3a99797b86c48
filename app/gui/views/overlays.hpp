#pragma once

#include "gui/views/projection.hpp"

// What is drawn over the pictures to explain them.

namespace billow {

/// Arrows, obstacles and the patch lattice, as the view's mode asks.
void draw_field_overlays(const View& view, std::size_t place, const Projection& projection);

void draw_colour_bar(const View& view, const Rect& area);

/// The values under the mouse and, over the result, the patch there with its match in the source.
void inspect(Workspace& workspace, const View& view, std::size_t place,
             std::span<const Projection> projections);

}  // namespace billow
