#pragma once

#include <span>

#include "grid/field.hpp"
#include "solver/scene.hpp"
#include "solver/solid.hpp"

namespace billow {

/// The faces on the lower (`end` 0) or upper (`end` 1) side of the grid across `axis`.
inline Box side_faces(const Grid& grid, int axis, int end) {
  Box faces = grid.cells();
  faces.lo[axis] = end * grid.size()[axis];
  faces.hi[axis] = faces.lo[axis] + 1;
  return faces;
}

/// Sets the pressure equation's face weights to the share of each face that air can pass through
/// (after Batty, Bertails and Bridson 2007), so that round and slowly moving obstacles stay smooth
/// on a coarse grid.
void weigh_faces(const OpenSides& open, std::span<const Solid> solids, FaceField& weights);

/// Blends each solid's own velocity into the share of each face that it covers, and stops the flow
/// through closed sides.
void impose_boundaries(const OpenSides& open, std::span<const Solid> solids, FaceField& velocity);

}  // namespace billow
