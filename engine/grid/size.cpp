#include "grid/size.hpp"

#include <fmt/format.h>

#include "core/error.hpp"

namespace billow {

std::string describe(const Grid& grid) {
  const ivec3 size = grid.size();
  return fmt::format("{}×{}", size.x, size.y) + (grid.dim() == 3 ? fmt::format("×{}", size.z) : "");
}

void check_size(const Grid& grid, std::string_view name) {
  constexpr std::int64_t most_cells = 1'000'000'000;  // Kernels index with 32 bits.
  const ivec3 size = grid.size();
  if (std::max({size.x, size.y, size.z}) > Grid::longest_side ||
      grid.cells().volume() > most_cells) {
    throw InputError(
        fmt::format("{} is {} cells, too much memory: the limits are {} cells a side and {} in all",
                    name, describe(grid), Grid::longest_side, most_cells));
  }
}

}  // namespace billow
