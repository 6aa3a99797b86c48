#pragma once

#include "formats/pictures/plot.hpp"

namespace billow {

/// Fills the rest of the current window with the plot, and tells the values under the mouse.
void show_plot(const Plot& plot, AxisScale y_scale);

}  // namespace billow
