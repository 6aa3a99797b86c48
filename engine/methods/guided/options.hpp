#pragma once

#include "core/animation.hpp"

namespace billow {

/// The parameters of example-guided simulation. docs/parameters.md explains each.
struct GuidedOptions {
  float freedom = 1;
  float example = 1;
  float tilt = 0;
  float sharpness = 0;
  float pressure_tolerance = 0.02F;
  Animation animation;

  bool operator==(const GuidedOptions&) const = default;
};

}  // namespace billow
