#pragma once

#include <glm/vec2.hpp>

#include "grid/linear_image.hpp"
#include "render/options.hpp"
#include "render/rays.hpp"
#include "render/volume.hpp"

namespace billow {

/// Returns two panels side by side. The first has the smoke in white light from the camera's right,
/// from its top and from behind, and the alpha. The second has it from the left, the bottom and the
/// front, and the light of the flames. The smoke has no colour of its own.
LinearImage draw_six_way(const Subject& subject, RenderOptions render, const Rays& rays,
                         glm::ivec2 size);

}  // namespace billow
