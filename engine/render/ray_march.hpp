#pragma once

#include "render/image.hpp"
#include "render/rays.hpp"
#include "render/volume.hpp"

namespace billow {

/// Draws `volume` over the look's background or, with `alpha`, over nothing. A 3D volume is ray
/// marched; a 2D one is a single step through a sheet of smoke.
Image ray_march(const Volume& volume, const Look& look, const Rays& rays, glm::ivec2 size,
                bool alpha);

}  // namespace billow
