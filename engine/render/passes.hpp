#pragma once

#include <glm/vec2.hpp>

#include "grid/linear_image.hpp"
#include "render/options.hpp"
#include "render/rays.hpp"
#include "render/volume.hpp"

// Pictures from which a game makes its own.

namespace billow {

/// Returns two panels side by side. The first has the smoke in white light from the camera's right,
/// from its top and from behind, and the alpha. The second has it from the left, the bottom and the
/// front, and the light of the flames. The smoke has no colour of its own.
LinearImage draw_six_way(const Subject& subject, RenderOptions render, const Rays& rays,
                         glm::ivec2 size);

/// Returns how many pixels the smoke and the flames that are seen move until the next frame, which
/// is seen with the `next` rays. Red is to the right and green up, and both are premultiplied.
/// `velocity` may be on a coarser grid than the subject.
LinearImage draw_motion(const Subject& subject, const FaceField& velocity,
                        const RenderOptions& render, const Rays& rays, const Rays& next,
                        glm::ivec2 size);

}  // namespace billow
