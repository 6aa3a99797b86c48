#pragma once

#include <string>
#include <string_view>

#include "grid/grid.hpp"

namespace billow {

/// Formats a grid's size for messages, such as "24×32".
std::string describe(const Grid& grid);

/// Throws `InputError`, naming the grid as `name`, if Billow cannot compute on so large a grid.
/// Only `share_in_use` of its cells count toward their limit.
void check_size(const Grid& grid, std::string_view name, double share_in_use = 1);
/// The same for a grid of which perhaps only a small part is ever in memory.
void check_sides(const Grid& grid, std::string_view name);

}  // namespace billow
