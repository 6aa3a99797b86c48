#pragma once

#include <glm/mat4x4.hpp>
#include <string_view>

#include "formats/bytes.hpp"
#include "grid/box.hpp"

namespace billow {

/// The config_0001.uni that Blender keeps beside each frame of a fluid cache.
struct BlenderConfig {
  ivec3 resolution{0};  ///< The size of the whole domain, in cells.
  Box stored;  ///< The cells that the frame's grids cover, which are fewer in an adaptive domain.
  /// An adaptive domain that moves leaves its smoke behind, and so shifts its cells by this much.
  ivec3 shift{0};
  glm::dmat4 to_world{1};  ///< Maps the whole domain's cells to the world.
  double time = 0;         ///< The time, in the unit of the stored velocities.
};

bool is_blender_config(std::string_view bytes);
BlenderConfig read_blender_config(ByteStream& stream);

}  // namespace billow
