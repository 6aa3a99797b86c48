#pragma once

#include <memory>
#include <vector>

#include "solver/flow.hpp"
#include "solver/smoke.hpp"

namespace billow {

/// Keeps one scalar of the fine smoke, the density or a channel, near the target's.
class ScalarGuide {
 public:
  virtual ~ScalarGuide() = default;

  /// Appends the fine cells in which it may add smoke this frame to `cells`. `smoke` is still at
  /// the frame before.
  virtual void begin_frame(const FlowFrame& target, const Smoke& smoke,
                           std::vector<Box>& cells) = 0;
  /// Call it once the smoke has made `step`.
  virtual void pull(Step step, Smoke& smoke) = 0;
  /// Forgets the last frame, as before the first.
  virtual void reset() = 0;
};

/// Makes the guide of a scalar, as `Smoke` numbers them.
using MakeGuide = FunctionRef<std::unique_ptr<ScalarGuide>(std::size_t scalar)>;

}  // namespace billow
