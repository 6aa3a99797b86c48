#pragma once

#include "parameters/section.hpp"
#include "solver/scene.hpp"

namespace billow {

void add_scene_parameters(const Section& flow, Scene& scene);
void add_zone_parameters(const Section& item, Zone& zone);

}  // namespace billow
