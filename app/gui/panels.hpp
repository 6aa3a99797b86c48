#pragma once

#include "gui/session.hpp"

// The panels that keep no state of their own. Each fills the ImGui window it is called in.

namespace billow {

/// The preset menu, play, pause and restart, and the frame counter.
void draw_toolbar(Session& session);

/// A control for each parameter of the transfer.
void draw_parameter_panel(Session& session);

/// The mean absolute divergence over the frames, as in the paper's Fig. 8.
void draw_divergence_panel(const Session& session);

/// Acts on the keyboard's shortcuts. Returns false if the user asks to quit.
bool handle_keys(Session& session);

}  // namespace billow
