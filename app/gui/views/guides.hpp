#pragma once

#include "gui/views/projection.hpp"

// What is drawn over a 3D volume so that the eye knows where it is.

namespace billow {

/// Draws the domain's box with a grid on its floor, and the plane of the slices, as the user asks.
void draw_guides(const Workspace& workspace, const Projection& projection);

/// Draws the three axes in a corner of the pane. A press on one looks along it.
void draw_axes(Workspace& workspace, const Projection& projection, bool pressed);

/// Turns the camera to look from the positive end of an axis.
void look_along_axis(Camera& camera, int axis);

}  // namespace billow
