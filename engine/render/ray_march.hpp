#pragma once

#include "grid/image.hpp"
#include "render/rays.hpp"
#include "render/volume.hpp"

namespace billow {

/// Draws `volume` over the background colour or, with `alpha`, over transparency. A 3D volume is
/// ray marched, and a 2D one is drawn as a single step through a thin slab.
Image ray_march(const Volume& volume, const RenderOptions& render, const Rays& rays,
                glm::ivec2 size, Alpha alpha);

}  // namespace billow
