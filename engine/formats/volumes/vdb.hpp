#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "formats/files.hpp"
#include "formats/volumes/grid_header.hpp"
#include "grid/mesh.hpp"
#include "grid/row_reader.hpp"

namespace billow {

/// Grids of one name are told apart as name[0], name[1] and so on. They are also listed
/// together, under the name alone.
std::vector<GridHeader> read_vdb_headers(const std::filesystem::path& path);

/// The values of a grid within its header's active box; empty if it has none.
Array read_vdb_grid(const std::filesystem::path& path, const GridHeader& header);
/// The value of a grid wherever it stores none. That of a scalar is in x.
vec3 read_vdb_background(const std::filesystem::path& path, const GridHeader& header);

/// Returns the surface of a level set, in the world.
Mesh read_vdb_surface(const std::filesystem::path& path, const GridHeader& header);

/// Returns the signed distances from the cells of a 3D `grid` to a mesh whose positions are in
/// those cells, as far as `band`. What cannot be reached from outside is inside, whichever way its
/// triangles face.
Array distances_to_mesh(const Mesh& mesh, const Grid& grid, float band);

struct VdbGrid {
  std::string name;
  GridReader values;    ///< One component is a fog volume, and more a velocity on lower faces.
  glm::dmat4 to_world;  ///< From a position in cells, where the centre of cell i is at i + 0.5.
  /// Its three components are no velocity, and are stored as they are.
  bool is_plain_vector = false;
  bool is_clipped = false;  ///< It is a velocity that has been left out away from the smoke.
};

struct VdbMetadata {
  bool z_up = false;
  double fps = 24;
  double step = 1;  ///< A velocity is in cells per this many frames.
  bool half = false;
};

/// Copies the values that are not zero into trees, and returns what writes those to a file.
/// Velocities go from cells per frame to world units per second.
PendingFile prepare_vdb(std::span<const VdbGrid> grids, const VdbMetadata& metadata);

}  // namespace billow
