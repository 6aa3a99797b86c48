#pragma once

#include "grid/upsample.hpp"
#include "methods/fine_smoke/scalar_guide.hpp"
#include "methods/fine_smoke/target_scalar.hpp"

namespace billow {

/// Pulls the fine density, or a channel, toward the target's on scales above a coarse cell. Finer
/// scales are the method's, so smoke is thinned and thickened by a smooth factor that leaves its
/// billows as they are, and is only added where there is too little to thicken.
class DensityGuide final : public ScalarGuide {
 public:
  /// It guides `scalar`, as `Smoke` numbers them. `scene.follow` is the share of the difference
  /// that is made up in a frame. With `scene.emits_as_target`, smoke also appears wherever the
  /// target has more than its flow has brought there.
  DensityGuide(const Grid& coarse, int factor, const Scene& scene, std::size_t scalar);

  void begin_frame(const FlowFrame& target, const Smoke& smoke, std::vector<Box>& cells) override;
  void pull(Step step, Smoke& smoke) override;
  void reset() override { target_.reset(); }

 private:
  std::size_t scalar_;
  int factor_;
  float rate_;
  bool emits_;
  TargetScalar target_;
  float peak_ = 0;
  Field emitted_;
  Upsampler gain_;
  Upsampler added_;
};

}  // namespace billow
