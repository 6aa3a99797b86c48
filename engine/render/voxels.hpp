#pragma once

#include <optional>

#include "render/volume.hpp"

namespace billow {

/// The fields of a subject on the voxels of its volume. Those that it lacks are absent.
struct Voxels {
  Field density;
  std::optional<Field> flame;
  std::optional<Field> temperature;
  std::vector<Field> colours;  ///< There are three or none.
  std::vector<Solid> solids;
  Box domain;
  int refinement = 1;
};

/// Crops the subject to the box that has anything to draw, and refines a coarse 3D grid smoothly,
/// so that its light does not show its cells.
Voxels voxels_of(const Subject& subject);

/// Returns the `bricks` of a volume.
Array find_bricks(const Voxels& voxels);

}  // namespace billow
