#pragma once

#include <filesystem>

#include "grid/mesh.hpp"

namespace billow {

/// These two split polygons into triangles. A PLY file's velocities are its vertices' vx, vy and
/// vz, or velocity_x and so on. They throw `InputError`, and leave naming the file to the caller.
Mesh read_ply(const std::filesystem::path& path);
Mesh read_obj(const std::filesystem::path& path);

}  // namespace billow
