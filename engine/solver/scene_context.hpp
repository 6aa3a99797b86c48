#pragma once

#include "solver/frame_clock.hpp"

namespace billow {

/// What a scene learns from the run that it is in. No preset holds this.
struct SceneContext {
  FrameClock clock;

  bool operator==(const SceneContext&) const = default;
};

}  // namespace billow
