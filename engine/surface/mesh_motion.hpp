#pragma once

#include <optional>
#include <vector>

#include "grid/mesh.hpp"

// How a surface moves, from its shapes alone.
namespace billow {

/// Returns how far each vertex of `from` moves on its way to `to`. Vertices keep their identity if
/// the triangles do. Otherwise it is an estimate, which leaves out a motion along the surface that
/// does not change its shape.
std::vector<vec3> displacements(const Mesh& from, const Mesh& to);

/// Returns the factor from the velocities of `mesh` to its `moves`, if they plainly go together.
/// Only their parts across the surface count.
std::optional<double> fit_time_step(const Mesh& mesh, const std::vector<vec3>& moves);

}  // namespace billow
