#pragma once

#include <glm/mat3x3.hpp>

#include "grid/field.hpp"

namespace billow {

/// The frame of a new patch of `size` cells (Eq. 10): its first axis is the commonest direction of
/// the density's gradient around `centre`, and its second the commonest across that.
glm::mat3 orient_patch(const Field& density, vec3 centre, float size);

}  // namespace billow
