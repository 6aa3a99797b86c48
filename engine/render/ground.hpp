#pragma once

#include "render/soft_light.hpp"

namespace billow {

/// Lights the floor of a 3D `domain`. The sun lies toward `sun`, whose longest component is 1 or
/// −1.
Ground light_ground(const SoftLight& light, const Box& domain, vec3 sun);

}  // namespace billow
