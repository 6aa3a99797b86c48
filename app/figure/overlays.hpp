#pragma once

#include <span>

#include "gui/views/projection.hpp"

// What is drawn over the pictures to explain them.

namespace billow {

/// Arrows, obstacles and the patch lattice, as the view's mode asks.
void draw_field_overlays(const View& view, std::size_t place, const Projection& projection);

void draw_colour_bar(const View& view, const Rect& area);

/// The values under the mouse and, over the result, the patch there with its match in the source.
void inspect(Workspace& workspace, const View& view, std::size_t place,
             std::span<const Projection> projections);

/// The cages of a frame of `method=library`, each as faint as its patch; nothing for other methods.
/// A slice shows those that it cuts near their middle.
void draw_cages(const Frame& frame, const Projection& projection);

/// Names each pane, and notes what is special about the frame. A press on the button in a pane's
/// corner, or a double click on it, enlarges it.
void draw_captions(Workspace& workspace, const View& view, std::span<const Projection> panes,
                   bool pressed);

/// Draws the domain's box with a grid on its floor, and the plane of the slices, as the user asks.
void draw_guides(const Workspace& workspace, const Projection& projection);

/// Draws the three axes in a corner of the pane. A press on one looks along it.
void draw_axes(Workspace& workspace, const Projection& projection, bool pressed);

/// Turns the camera to look from the positive end of an axis.
void look_along_axis(Camera& camera, int axis);

}  // namespace billow
