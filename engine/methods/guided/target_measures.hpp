#pragma once

#include "solver/flow.hpp"

namespace billow {

/// What the guided simulation knows of one frame of its target. All its rates are in proportion to
/// `speed`, so that the result depends on how far the smoke has moved and not on the frame rate.
struct TargetMeasures {
  float threshold = 0;  ///< A density below this does not count as smoke.
  float speed = 0;      ///< The RMS in the smoke, in coarse cells per frame.
  float width = 0;      ///< A cube with as many cells as the smoke has this side.
  /// Each cell's speed as a share of `speed`, up to 2. Eddies belong where the target flows: in
  /// still air nothing would carry them off, and they would only make the smoke drip and fray.
  Field relative_speed;
  /// Each cell's air is drawn out along the flow at this rate for each frame, as in a stem.
  Field stretching;
};

TargetMeasures measure_target(const FlowFrame& target);

}  // namespace billow
