#include "methods/guided/style.hpp"

#include <algorithm>
#include <cmath>

namespace billow {
namespace {

/// The speed of each octave's eddies in well-developed smoke, as a share of the smoke's own. Only
/// three are listed and measured, as larger eddies would be as wide as a source's whole plume.
constexpr std::array usual_intensity{0.45F, 0.5F, 0.42F};

int measured_octaves(int factor) {
  return std::min(octaves_above(factor) + 1, static_cast<int>(usual_intensity.size()));
}

}  // namespace

Style::Style(const Grid& source, int factor, const GuidedOptions& options)
    : factor_(factor),
      example_(options.example),
      tilt_(options.tilt),
      source_(source, example_ > 0 ? measured_octaves(factor) : 1) {
  if (example_ > 0) source_.set_region(Region(source.all_samples()));
}

ByOctave Style::wanted(const TargetMeasures& target, const FlowFrame* source, float source_scale) {
  // The rest of a source's vorticity, in each octave, is the steady shear of its plume, which
  // roughens nothing.
  constexpr std::array share_in_eddies{0.9F, 0.75F, 0.62F};
  // The target's vorticity counts towards the source's, but the detail keeps at least this share.
  constexpr float least_share = 0.7F;

  ByOctave of_source{};
  if (example_ > 0) {
    source_.load(source->velocity);
    of_source = source_.vorticities({source->density, smoke_threshold(source->density)});
  }
  ByOctave result{};
  for (int octave = 0; octave < measured_octaves(factor_); ++octave) {
    const float whole = share_in_eddies[octave] * source_scale * of_source[octave];
    const float lacking =
        std::sqrt(std::max(whole * whole - target.vorticity * target.vorticity, 0.0F));
    const float usual = usual_intensity[octave] * target.speed * static_cast<float>(factor_) /
                        static_cast<float>(1 << octave);
    result[octave] = std::exp2(tilt_ * static_cast<float>(octave - 1)) *
                     glm::mix(usual, std::max(lacking, least_share * whole), example_);
  }
  return result;
}

}  // namespace billow
