#pragma once

#include "formats/pictures/plot.hpp"

namespace billow {

/// Draws `plot` with axes and a legend in the remaining space. A tooltip shows each curve's value
/// under the mouse.
void draw_plot(const Plot& plot, AxisScale y_scale);

}  // namespace billow
