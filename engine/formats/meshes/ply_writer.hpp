#pragma once

#include <filesystem>

#include "grid/mesh.hpp"

namespace billow {

/// Writes binary PLY. A vertex has its position, normal, colour and `parameter`, and its velocity
/// in units per second as vx, vy and vz.
void write_ply(const std::filesystem::path& path, const TexturedMesh& surface);

}  // namespace billow
