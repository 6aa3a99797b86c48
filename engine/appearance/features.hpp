#pragma once

#include <glm/mat2x2.hpp>

#include "appearance/look_files.hpp"

// The flow features that steer the look on the image plane, after R. Narain et al., Feature-Guided
// Dynamic Texture Synthesis on Continuous Flows (2007).

namespace billow {

/// The Jacobian of a guide's smoothed motion, per frame.
class VelocityGradient {
 public:
  explicit VelocityGradient(const Guide& guide);
  glm::mat2 at(ivec3 pixel) const;

 private:
  Motion motion_;
};

/// Returns any feature q of §3.2 but the age. Rates are per second, and the curvature is per
/// picture height.
Field feature_of(Feature feature, const Guide& guide, const VelocityGradient& gradient);

/// Returns the share of the fluid near each pixel that the flow has brought from `last_density`.
Field share_of_old_fluid(const Field& last_density, const Guide& guide);

/// Returns the mean age of the fluid in seconds, one frame after it had `age` and `last_density`.
Field next_age(const Field& age, const Field& last_density, const Field& old_share,
               const Guide& guide);

/// Takes an r that is already advected through one frame of `next_parameter`.
void evolve_parameter(const Guide& guide, const VelocityGradient& gradient, const Field& age,
                      const AppearanceOptions& options, Field& parameter);

/// Unit vectors along the texture's y axis.
using Directions = std::array<Field, 2>;

/// Advects `directions` for one frame, and turns them by `next_direction`.
Directions advect_directions(const Directions& directions, const Guide& guide,
                             const VelocityGradient& gradient);

}  // namespace billow
