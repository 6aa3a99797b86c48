#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "formats/grid_header.hpp"
#include "grid/array.hpp"

namespace billow {

/// Grids of one name are told apart as name[0], name[1] and so on.
std::vector<GridHeader> read_vdb_headers(const std::filesystem::path& path);

/// The values of a grid within its header's active box; empty if it has none.
Array read_vdb_grid(const std::filesystem::path& path, const GridHeader& header);

struct VdbGrid {
  std::string name;
  Array array;          ///< One channel is a fog volume, and more a velocity on lower faces.
  glm::dmat4 to_world;  ///< From a position in cells, where the centre of cell i is at i + 0.5.
};

struct VdbMetadata {
  bool z_up = false;
  double fps = 24;
  bool half = false;
};

/// Stores the values that are not zero. Velocities go from cells per frame to world units per
/// second.
void write_vdb(const std::filesystem::path& path, std::span<const VdbGrid> grids,
               const VdbMetadata& metadata);

}  // namespace billow
