#pragma once

#include "methods/fine_smoke/scalar_guide.hpp"
#include "methods/fine_smoke/sharp_births.hpp"

namespace billow {

/// Guides a channel of an imported target, such as its flame or its temperature.
///
/// Billow does not know the laws by which the channel is born and decays, and they may be fast. So
/// each frame makes up the whole difference from the target on scales above a coarse cell. That is
/// shared out in proportion to the fine values, which keeps their detail. They may have any sign.
class ChannelGuide final : public ScalarGuide {
 public:
  ChannelGuide(const Grid& coarse, int factor, std::size_t scalar);

  void begin_frame(const FlowFrame& target, const Smoke& smoke, std::vector<Box>& cells) override;
  void pull(Step step, Smoke& smoke) override;
  void reset() override { target_.reset(); }

 private:
  void burn_into_tongues(const Field& want, Smoke& smoke);
  void follow(const Field& want, Smoke& smoke);

  std::size_t scalar_;
  int factor_;
  TargetScalar target_;
  SharpBirths births_;
  Upsampler gain_;
  Upsampler added_;
};

}  // namespace billow
