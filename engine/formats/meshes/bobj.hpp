#pragma once

#include "formats/bytes.hpp"
#include "grid/mesh.hpp"

namespace billow {

/// Reads a mesh of Blender's liquid cache. Its positions count from the middle of the domain, in
/// lengths of the domain's longest side. Throws `InputError`.
Mesh read_bobj(ByteStream& stream);
/// Reads the velocities of such a mesh's vertices, from the .bvel file of a Blender before 2.82.
std::vector<vec3> read_bvel(ByteStream& stream);

}  // namespace billow
