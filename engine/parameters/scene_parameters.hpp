#pragma once

#include "parameters/section.hpp"
#include "solver/scene.hpp"

namespace billow {

void add_scene_parameters(const Section& s, Scene& scene);
void add_zone_parameters(const Section& s, Zone& zone);

}  // namespace billow
