#pragma once

#include "appearance/look_files.hpp"

// What steers the look, after R. Narain et al., Feature-Guided Dynamic Texture Synthesis on
// Continuous Flows (2007), on the image plane.

namespace billow {

/// The feature q of §3.2, at least 0. Rates are per second, and the curvature is per picture
/// height.
Field feature_of(Feature feature, const Guide& guide);

/// One frame of Dr/Dt = k max(q / scale − r, 0) − r / τ − r div u (§5.1), for an r that is already
/// advected. It stays within 0 and 1.
void evolve_parameter(const Guide& guide, const AppearanceOptions& options, Field& parameter);

/// Unit vectors along the texture's y axis.
using Directions = std::array<Field, 2>;

/// Carries and turns them with the flow for one frame, and draws them toward the direction of its
/// greatest stretch, the more so the more it has one (§3.3).
Directions turned_with_the_flow(const Directions& directions, const Guide& guide);

}  // namespace billow
