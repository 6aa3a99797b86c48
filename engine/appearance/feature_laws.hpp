#pragma once

#include <glm/mat2x2.hpp>
#include <optional>

#include "appearance/options.hpp"

// What happens at one point, in the image plane or in a surface's tangent plane, after R. Narain et
// al., Feature-Guided Dynamic Texture Synthesis on Continuous Flows (2007). A `jacobian` is that of
// the velocity within the plane.

namespace billow {

std::optional<Feature> feature_named(std::string_view name);

inline float divergence_of(const glm::mat2& jacobian) { return jacobian[0][0] + jacobian[1][1]; }

/// Returns the divergence, stretch, squeeze or vorticity of §3.2, or 0 where it is negative.
float rate_of(Feature feature, const glm::mat2& jacobian);

/// Takes r through `seconds` of Dr/Dt = k max(q − r, 0) − r / τ − r div u (§5.1), within 0 and 1.
/// `growth` is div u times those seconds.
float next_parameter(float r, float q, float growth, float seconds,
                     const AppearanceOptions& options);

/// Turns a unit vector with the flow for one step, whose `jacobian` is per step. It is also pulled
/// toward the direction of greatest stretch, in proportion to the shear (§3.3).
glm::vec2 next_direction(glm::vec2 direction, const glm::mat2& jacobian);

/// Returns the unit vector at half the angle of `doubled`, or its opposite if that is nearer `way`.
glm::vec2 line_facing(glm::vec2 doubled, glm::vec2 way);

}  // namespace billow
