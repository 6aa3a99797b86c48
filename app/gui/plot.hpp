#pragma once

#include "model/plots.hpp"

namespace billow {

/// Lines over labelled axes, with a legend, filling the space that is left. Under the mouse it
/// shows each curve's value.
void draw_plot(const Plot& plot, bool log_y);

}  // namespace billow
