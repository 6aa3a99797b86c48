#pragma once

#include <optional>

#include "grid/upsample.hpp"
#include "methods/fine_smoke/scalar_guide.hpp"
#include "methods/fine_smoke/sharp_births.hpp"
#include "methods/fine_smoke/target_scalar.hpp"
#include "methods/guided/options.hpp"
#include "methods/guided/target_measures.hpp"

namespace billow {

/// Guides a scalar of the fine smoke without blurring it. New smoke is born with a sharp edge, and
/// old smoke is only thinned or thickened by a smooth factor, so the target's haze is never copied.
class SharpGuide final : public ScalarGuide {
 public:
  /// With `scene.emits_as_target`, smoke is born wherever the target's is. `measures` must outlive
  /// it, and be those of each frame's target before the smoke moves.
  SharpGuide(const Grid& coarse, int factor, const Scene& scene, std::size_t scalar,
             const GuidedOptions& options, const TargetMeasures& measures);

  void begin_frame(const FlowFrame& target, const Smoke& smoke, std::vector<Box>& cells) override;
  void pull(Step step, Smoke& smoke) override;
  void reset() override { target_.reset(); }

 private:
  /// The passes of [1 2 1] that leave the scales on which the target is followed.
  float smoothing() const { return options_.freedom * options_.freedom; }

  Field sharpen(const Field& before, Smoke& smoke);

  void follow(Smoke& smoke);

  std::size_t scalar_;
  int factor_;
  float follow_;

  GuidedOptions options_;
  const TargetMeasures& measures_;
  TargetScalar target_;
  std::optional<SharpBirths> births_;
  Upsampler values_;
  Upsampler gain_;
};

}  // namespace billow
