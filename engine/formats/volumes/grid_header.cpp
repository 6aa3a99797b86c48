#include "formats/volumes/grid_header.hpp"

#include <fmt/format.h>

#include "core/error.hpp"
#include "core/memory.hpp"
#include "core/platform.hpp"
#include "grid/grid.hpp"

namespace billow {

void check_array_count(std::size_t arrays) {
  constexpr std::size_t most_arrays = 256;
  if (arrays > most_arrays)
    throw InputError(fmt::format("it holds {} arrays; the limit is {}", arrays, most_arrays));
}

void check_readable_size(glm::dvec3 size, int channels) {
  constexpr double most_read_cells = 512.0 * 512 * 512;
  const double cells = size.x * size.y * size.z;
  const double bytes = cells * channels * sizeof(float);
  const std::string claim = fmt::format("it claims {:.0f}×{:.0f}×{:.0f} cells ({})", size.x, size.y,
                                        size.z, describe_bytes(bytes));
  const bool fits =
      std::max({size.x, size.y, size.z}) <= Grid::longest_side && cells <= most_read_cells;
  if (!fits) {
    throw InputError(fmt::format("{}; the limits are {} cells a side and 512³ in all", claim,
                                 Grid::longest_side));
  }
  constexpr double always_affordable_bytes = 1e8;
  if (bytes > always_affordable_bytes && 3 * bytes > memory_limit()) {
    throw InputError(
        fmt::format("{}, too much for {} of memory", claim, describe_bytes(memory_limit())));
  }
}

}  // namespace billow
