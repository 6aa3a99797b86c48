#pragma once

#include <string>
#include <string_view>

#include "grid/grid.hpp"

namespace billow {

/// Formats a grid's size for messages, such as "24×32".
std::string describe(const Grid& grid);

/// Throws `InputError`, naming the grid as `name`, if Billow cannot compute on so large a grid.
void check_size(const Grid& grid, std::string_view name);

}  // namespace billow
