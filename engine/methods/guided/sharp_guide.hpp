#pragma once

#include <optional>

#include "methods/fine_smoke/fine_smoke.hpp"
#include "methods/fine_smoke/following_guide.hpp"
#include "methods/fine_smoke/sharp_births.hpp"
#include "methods/guided/options.hpp"
#include "methods/guided/steering.hpp"
#include "methods/guided/target_measures.hpp"

namespace billow {

/// What the guides know of the frame. It must be up to date before the smoke moves.
struct GuidedFrame {
  TargetMeasures target;
  std::vector<ivec3> walls;
  Controls controls;
  bool is_still = false;  ///< The target is one frame that does not move.
};

/// Guides a scalar of the fine smoke without copying its blur. New smoke is born with a sharp edge,
/// and old smoke is only thinned or thickened by a smooth factor.
class SharpGuide final : public FollowingGuide {
 public:
  /// With `emits_as_target` in its scene, smoke is born wherever the target's is. The references
  /// must outlive it.
  SharpGuide(const FineSmoke& smoke, int factor, std::size_t scalar, const GuidedOptions& options,
             const GuidedFrame& frame, const FaceField& detail);

  void pull(Step step, Smoke& smoke) override;

 private:
  /// The passes of [1 2 1] that leave the scales on which the target is followed.
  float smoothing() const { return options_.freedom * options_.freedom; }

  void find_new_cells(const Smoke& smoke, std::vector<Box>& cells) override;
  Field sharpen(const Field& before, float thinning, Smoke& smoke);
  void blur(Smoke& smoke) const;
  void follow(Smoke& smoke);

  float follow_;
  GuidedOptions options_;
  const GuidedFrame& frame_;
  const FaceField& detail_;
  ScratchPool pool_;
  std::optional<SharpBirths> births_;
};

}  // namespace billow
