#include "grid/size.hpp"

#include <fmt/format.h>

#include "core/error.hpp"

namespace billow {
namespace {

constexpr int most_cells_in_use = 1'000'000'000;

[[noreturn]] void refuse_size(const Grid& grid, std::string_view name) {
  throw InputError(
      fmt::format("{} is {} cells, too much memory: the limits are {} cells a side and {} in all",
                  name, describe(grid), Grid::longest_side, most_cells_in_use));
}

}  // namespace

std::string describe(const Grid& grid) {
  const ivec3 size = grid.size();
  return fmt::format("{}×{}", size.x, size.y) + (grid.dim() == 3 ? fmt::format("×{}", size.z) : "");
}

void check_sides(const Grid& grid, std::string_view name) {
  const ivec3 size = grid.size();
  if (std::max({size.x, size.y, size.z}) > Grid::longest_side) refuse_size(grid, name);
}

void check_size(const Grid& grid, std::string_view name, double share_in_use) {
  check_sides(grid, name);
  // Kernels index with 32 bits, also the cells that are not in use.
  constexpr double least_share = 0.5;
  if (std::max(share_in_use, least_share) * static_cast<double>(grid.cells().volume()) >
      most_cells_in_use)
    refuse_size(grid, name);
}

}  // namespace billow
