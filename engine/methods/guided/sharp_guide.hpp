#pragma once

#include "grid/upsample.hpp"
#include "methods/guided/options.hpp"
#include "methods/guided/target_measures.hpp"
#include "methods/scalar_guide.hpp"
#include "methods/target_scalar.hpp"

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
  /// An amount of smoke that does not count, and keeps ratios finite.
  float epsilon() const { return 0.005F * peak_ + 1e-20F; }

  Field coarse_copy(const Smoke& smoke) const;
  void add_missed_births(const Smoke& smoke, Field& births) const;
  void emit_first(Step step, Smoke& smoke);
  void emit(Step step, Smoke& smoke);
  Field sharpen(const Field& before, Smoke& smoke);

  void follow(Smoke& smoke);

  std::size_t scalar_;
  int factor_;
  float follow_;
  bool emits_;
  GuidedOptions options_;
  const TargetMeasures& measures_;
  TargetScalar target_;
  float peak_ = 0;
  bool is_first_ = true;  ///< The target had none of this scalar in the frame before.
  Upsampler births_;
  Upsampler ceiling_;  ///< It gives the target's largest value nearby.
  Upsampler values_;
  Upsampler gain_;
};

}  // namespace billow
