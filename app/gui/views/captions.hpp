#pragma once

#include <span>

#include "gui/views/projection.hpp"

namespace billow {

/// Names each pane, and notes what is special about the frame. A press on the button in a pane's
/// corner, or a double click on it, enlarges it.
void draw_captions(Workspace& workspace, const View& view, std::span<const Projection> panes,
                   bool pressed);

}  // namespace billow
