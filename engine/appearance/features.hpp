#pragma once

#include "appearance/look_files.hpp"

// The flow features that steer the look on the image plane, after R. Narain et al., Feature-Guided
// Dynamic Texture Synthesis on Continuous Flows (2007).

namespace billow {

/// The feature q of §3.2, at least 0. Rates are per second, and the curvature is per picture
/// height.
Field feature_of(Feature feature, const Guide& guide);

/// One frame of Dr/Dt = k max(q / scale − r, 0) − r / τ − r div u (§5.1), for an r that is already
/// advected. It stays within 0 and 1.
void evolve_parameter(const Guide& guide, const AppearanceOptions& options, Field& parameter);

/// Unit vectors along the texture's y axis.
using Directions = std::array<Field, 2>;

/// Advects and rotates `directions` with the flow for one frame. It also pulls them toward the
/// direction of greatest stretch, in proportion to the shear (§3.3).
Directions advect_directions(const Directions& directions, const Guide& guide);

}  // namespace billow
