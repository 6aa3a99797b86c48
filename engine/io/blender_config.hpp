#pragma once

#include <glm/mat4x4.hpp>
#include <string_view>

#include "grid/box.hpp"
#include "io/bytes.hpp"

namespace billow {

/// The config_0001.uni that Blender keeps beside each frame of a fluid cache.
struct BlenderConfig {
  ivec3 resolution{0};  ///< Of the whole domain.
  Box stored;  ///< The cells that the frame's grids cover; less than all if it is adaptive.
  glm::dmat4 to_world{1};  ///< From a position in the whole domain's cells.
  double time = 0;         ///< In the unit of the stored velocities.
};

bool is_blender_config(std::string_view bytes);
BlenderConfig read_blender_config(ByteStream& stream);

}  // namespace billow
