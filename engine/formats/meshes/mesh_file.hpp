#pragma once

#include <filesystem>
#include <string_view>

#include "grid/mesh.hpp"

// All here split polygons into triangles. They throw `InputError`, and leave naming the file to the
// caller.
namespace billow {

/// The velocities are the vertices' vx, vy and vz, or velocity_x and so on.
Mesh parse_ply(std::string_view bytes);
/// The text may be UTF-8 or UTF-16, with any line ends.
Mesh parse_obj(std::string_view bytes);

Mesh read_ply(const std::filesystem::path& path);
/// An OBJ file has no counts that would show it to be cut short. One whose last line has no end is
/// taken for that if its mesh is open, and it has unused vertices or its `sibling` has a line end.
Mesh read_obj(const std::filesystem::path& path, const std::filesystem::path& sibling = {});

}  // namespace billow
