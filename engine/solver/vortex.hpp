#pragma once

#include "core/animation.hpp"
#include "grid/field.hpp"

namespace billow {

/// A whirl about a line, which draws the air toward a speed around it and along it.
struct Vortex {
  vec3 position{0.5F};
  vec3 axis{0, 1, 0};    ///< In 2D it is z, whatever this says.
  float radius = 0.08F;  ///< The air is fastest this far from the line.
  float length = 2;
  float speed = 0.5F;
  float lift = 0;  ///< This is the speed along the axis, in its core.
  float rate = 4;  ///< The air takes on those speeds at this rate.
  Animation animation;

  bool operator==(const Vortex&) const = default;
};

/// Writes `velocity` as it is after a frame in the vortex to the samples of `whirled`.
void whirl(const Vortex& vortex, const FaceField& velocity, FaceField& whirled);

}  // namespace billow
