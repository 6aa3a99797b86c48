#pragma once

#include "grid/linear_image.hpp"
#include "render/ray_packets.hpp"

namespace billow {

/// Draws `volume` with a ray for each pixel, and more at the edges of solids. A 3D volume is ray
/// marched, and a 2D one is drawn as a single step through a thin slab.
LinearImage ray_march(const Volume& volume, const Rays& rays, glm::ivec2 size, Filter filter);

/// Draws the same picture with no more rays than the voxels have detail for, and enlarges that.
LinearImage draw_volume(const Volume& volume, const Rays& rays, glm::ivec2 size);

}  // namespace billow
