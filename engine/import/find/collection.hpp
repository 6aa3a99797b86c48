#pragma once

#include "import/find/series.hpp"

namespace billow {

/// The series of grid files that `path` leads to, as `find_series` gives them. `path` may also be a
/// ParaView collection, and one that lies beside a series gives it its times.
std::vector<Series> find_grid_series(const std::filesystem::path& path);

}  // namespace billow
