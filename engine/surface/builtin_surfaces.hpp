#pragma once

#include <string_view>

#include "grid/mesh.hpp"

namespace billow {

/// Returns "waves" or "blob" at a time in seconds, with y up and without velocities. Each keeps its
/// vertices from frame to frame. Throws `InputError` for another name.
Mesh builtin_surface(std::string_view name, float time);

/// Returns a unit sphere made from a cube with `divisions` along each edge.
Mesh sphere_mesh(int divisions);

}  // namespace billow
