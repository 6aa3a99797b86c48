#pragma once

#include <span>

#include "gui/workspace.hpp"

// What only the window draws over the panes, as it answers to the mouse.

namespace billow {

/// The values under the mouse and, over a result, the patch there with its match in the source.
void inspect(Workspace& workspace, const View& view, std::size_t place,
             std::span<const Projection> projections);

/// Gives each pane its size or its figures, and notes what is special about the frame. A press on
/// the button in a pane's corner, or a double click on it, enlarges it.
void draw_captions(Workspace& workspace, const View& view, std::span<const Projection> panes,
                   bool pressed);

/// Draws the three axes in a corner of the pane. A press on one looks along it.
void draw_axes(Workspace& workspace, const Projection& projection, bool pressed);

/// Turns the camera to look from the positive end of an axis.
Camera looking_along(Camera camera, int axis);
/// Turns `camera` by a drag of `moved` pixels, and zooms it by notches of the `wheel`.
void orbit(Session& session, ImVec2 moved, float wheel);

}  // namespace billow
