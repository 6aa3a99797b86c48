#pragma once

#include "gui/views/projection.hpp"
#include "live/frame.hpp"

namespace billow {

/// The cages of a frame of `method=library`, each as faint as its patch; nothing for other methods.
/// A slice shows those that it cuts near their middle.
void draw_cages(const Frame& frame, const Projection& projection);

}  // namespace billow
