#pragma once

#include <optional>

#include "methods/fine_smoke/following_guide.hpp"
#include "methods/fine_smoke/sharp_births.hpp"
#include "methods/guided/options.hpp"
#include "methods/guided/target_measures.hpp"

namespace billow {

/// Guides a scalar of the fine smoke without blurring it. New smoke is born with a sharp edge, and
/// old smoke is only thinned or thickened by a smooth factor, so the target's haze is never copied.
class SharpGuide final : public FollowingGuide {
 public:
  /// With `scene.emits_as_target`, smoke is born wherever the target's is. `measures` must outlive
  /// it, and be those of each frame's target before the smoke moves.
  SharpGuide(const Grid& coarse, int factor, const Scene& scene, std::size_t scalar,
             const GuidedOptions& options, const TargetMeasures& measures);

  void pull(Step step, Smoke& smoke) override;

 private:
  /// The passes of [1 2 1] that leave the scales on which the target is followed.
  float smoothing() const { return options_.freedom * options_.freedom; }

  void find_new_cells(const Smoke& smoke, std::vector<Box>& cells) override;
  Field sharpen(const Field& before, Smoke& smoke);
  void follow(Smoke& smoke);

  float follow_;
  GuidedOptions options_;
  const TargetMeasures& measures_;
  std::optional<SharpBirths> births_;
};

}  // namespace billow
