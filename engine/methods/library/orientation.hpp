#pragma once

#include <glm/mat3x3.hpp>

#include "grid/field.hpp"

namespace billow {

/// Returns the axes of a new patch of `size` cells (Eq. 10). The first is the dominant direction of
/// the density gradient around `centre`, and the second is the dominant one perpendicular to that.
glm::mat3 orient_patch(const Field& density, vec3 centre, float size);

}  // namespace billow
