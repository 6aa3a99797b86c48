#pragma once

#include <vector>

#include "grid/upsample.hpp"
#include "solver/flow.hpp"
#include "solver/smoke.hpp"

namespace billow {

/// Keeps the fine smoke to the target's density, on scales above a coarse cell. Finer ones are the
/// method's, so smoke is thinned and thickened by a smooth factor that leaves its billows as they
/// are, and is only added where there is too little to thicken.
class Follower {
 public:
  /// `rate` is the share of the difference made up in a frame. With `emits`, smoke also appears
  /// wherever the target has more than its flow has brought there.
  Follower(const Grid& coarse, int factor, float rate, bool emits);

  /// Returns the fine cells in which smoke may be added this frame.
  std::span<const Box> begin_frame(const FlowFrame& target);
  /// Call it once the smoke has moved.
  void pull(Smoke& smoke);
  /// Forgets the last frame, as before the first.
  void reset() { target_.fill(0); }

 private:
  int factor_;
  float rate_;
  bool emits_;
  Region cells_;
  Field target_;
  float peak_ = 0;
  Field born_;
  std::vector<Box> places_;
  Upsampler gain_;
  Upsampler added_;
};

}  // namespace billow
