#pragma once

#include "surface/locator.hpp"
#include "surface/state.hpp"

// From one mesh to the next (§3.1, §3.3 and §3.4 of Narain et al. 2007).

namespace billow {

/// What decides the parameter.
struct ParameterLaw {
  const AppearanceOptions& options;
  float seconds = 0;  ///< Frames are this far apart.
  float scale = 1;    ///< This sum of features gives a parameter of 1.
};

/// Returns the weighted sum of the features at a sample.
float sum_of_features(const Sample& sample, float age, std::span<const FeatureTerm> terms,
                      float seconds);

/// Fills in the paints and the patches of `next`, whose surface `on_next` locates, and returns each
/// sample's past. Samples are about `spacing` apart.
std::vector<Past> transport(const SurfaceState& last, const Locator& on_next,
                            const ParameterLaw& law, float spacing, SurfaceState& next);

}  // namespace billow
