#pragma once

#include <vector>

#include "grid/image.hpp"

// Each is one pattern in stages, so a place that goes on to the next stage keeps its features.

namespace billow {

/// From clear water, through lace, to thick foam.
std::vector<Image> draw_foam();
/// From a closed crust, through glowing cracks, to molten rock.
std::vector<Image> draw_lava();

}  // namespace billow
