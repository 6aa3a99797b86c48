#pragma once

#include "grid/image.hpp"
#include "pipeline/pipeline.hpp"

namespace billow {

/// Whether the preset's pictures show nothing but an exemplar's look. They are then RGBA, and have
/// the look's own size.
bool is_look_alone(const Preset& preset);

/// Draws the current frame as the preset's `picture`, `render` and `camera` ask.
Image draw_picture(Pipeline& pipeline);
/// These two draw the result, or any density, alone and `height` pixels high.
Image draw_result(Pipeline& pipeline, int height);
Image draw_panel(const Field& density, std::span<const Solid> solids, const Preset& preset,
                 int height);

}  // namespace billow
