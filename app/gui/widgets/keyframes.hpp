#pragma once

#include "formats/frame_number.hpp"
#include "gui/workspace.hpp"
#include "parameters/parameter.hpp"

#include <string>

namespace billow {

/// The diamond beside a control, which sets or removes a key at the playhead, and has a menu for
/// the rest. `parameter` shows that frame. Returns whether its keyframes have changed.
bool key_button(Workspace& workspace, const Parameter& parameter, float width);

/// Draws a diamond for each frame with a key along the top of the timeline's `track`. Returns the
/// frame of the one under the mouse, or 0, and adds what it keys to `tooltip`.
int draw_keys(Workspace& workspace, const Rect& track, std::string& tooltip);

}  // namespace billow
