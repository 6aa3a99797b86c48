#pragma once

#include "grid/upsample.hpp"
#include "methods/fine_smoke/scalar_guide.hpp"

namespace billow {

/// Guides the density with another guide, and keeps the colours, which are multiplied by it, in
/// step. Smoke that is taken away takes its colour along, and smoke that is added has the target's.
class ColourGuide final : public ScalarGuide {
 public:
  /// `colours` are the scalars that hold them, as `Smoke` numbers them.
  ColourGuide(const Grid& coarse, int factor, std::span<const std::size_t> colours,
              std::unique_ptr<ScalarGuide> density_guide);

  void begin_frame(const FlowFrame& target, const Smoke& smoke, std::vector<Box>& cells) override;
  void pull(Step step, Smoke& smoke) override;
  void reset() override { density_guide_->reset(); }

 private:
  /// The target's colour in one component, no longer multiplied by density.
  struct Component {
    std::size_t scalar;
    Upsampler colour;
    Field large_scales;
    float darkest = 0;
    float brightest = 0;
    float peak = 0;  ///< This is of the channel itself.
  };

  void keep_in_step(const Component& component, Smoke& smoke) const;
  void follow(Smoke& smoke);

  int factor_;
  std::unique_ptr<ScalarGuide> density_guide_;
  std::vector<Component> components_;
  Field large_density_;   ///< These are the large scales of the target's density.
  Field density_before_;  ///< It is the fine density before the other guide has changed it.
  Upsampler correction_;
};

}  // namespace billow
