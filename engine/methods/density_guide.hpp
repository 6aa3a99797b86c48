#pragma once

#include "grid/upsample.hpp"
#include "solver/flow.hpp"
#include "solver/smoke.hpp"

namespace billow {

/// Pulls the fine density, or a channel, toward the target's on scales above a coarse cell. Finer
/// scales are the method's, so smoke is thinned and thickened by a smooth factor that leaves its
/// billows as they are, and is only added where there is too little to thicken.
class DensityGuide {
 public:
  /// It guides `scalar`, as `Smoke` numbers them. `scene.follow` is the share of the difference
  /// that is made up in a frame. With `scene.emits_as_target`, smoke also appears wherever the
  /// target has more than its flow has brought there.
  DensityGuide(const Grid& coarse, int factor, const Scene& scene, std::size_t scalar);

  /// Appends the fine cells in which smoke may be added this frame to `cells`.
  void begin_frame(const FlowFrame& target, std::vector<Box>& cells);
  /// Call it once the smoke has moved.
  void pull(Smoke& smoke);
  /// Forgets the last frame, as before the first.
  void reset() { target_.fill(0); }

 private:
  std::size_t scalar_;
  int factor_;
  float rate_;
  bool emits_;
  Region cells_;
  Field target_;
  float peak_ = 0;
  Field emitted_;
  Upsampler gain_;
  Upsampler added_;
};

}  // namespace billow
