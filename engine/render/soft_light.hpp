#pragma once

#include "render/voxels.hpp"

namespace billow {

/// The light that comes from many directions. It varies slowly, so its fields are on a grid of half
/// the voxels' size.
struct SoftLight {
  /// The optical depth of each cell for the sun, with the solids in it.
  Field depth;
  /// The light given off along each cell, in its brightest component. It is absent without fire.
  std::optional<Field> emission;

  Field sky;        ///< The share of the sky's light that gets there.
  Field scattered;  ///< The share of the sun's that gets there after many bounces.
  Field glow;       ///< The mean radiance from flames.
};

/// `extinction` is the optical depth of a voxel of density 1 for the sun, which lies toward `sun`,
/// whose longest component is 1 or −1. `fire` is as in `Volume`. `occlusion` scales the depth for
/// the sky.
SoftLight soft_light(const Voxels& voxels, const Array& fire, float extinction, vec3 sun,
                     float occlusion);

/// Raises `depths`, the optical depths of a row of cells that are `width` voxels wide, in solids.
void add_solids(std::span<const Solid> solids, const Span& row, float width, float* depths);

}  // namespace billow
