#pragma once

#include "methods/fine_smoke/following_guide.hpp"

namespace billow {

/// Pulls the fine density, or a channel, toward the target's on scales above a coarse cell. Finer
/// scales are the method's, so smoke is thinned and thickened by a smooth factor that leaves its
/// billows as they are, and is only added where there is too little to thicken.
class DensityGuide final : public FollowingGuide {
 public:
  /// `scene.follow` is the share of the difference
  /// that is made up in a frame. With `scene.emits_as_target`, smoke also appears wherever the
  /// target has more than its flow has brought there.
  DensityGuide(const Grid& coarse, int factor, const Scene& scene, std::size_t scalar);

  void pull(Step step, Smoke& smoke) override;

 private:
  void find_new_cells(const Smoke& smoke, std::vector<Box>& cells) override;

  float rate_;
  bool emits_;
  Field emitted_;
};

}  // namespace billow
