#include "methods/guided/sharp_guide.hpp"

#include <algorithm>
#include <cmath>

#include "grid/downsample.hpp"

namespace billow {
namespace {

/// A puff that no emitter feeds would slowly lose its thin edge for good. Returns the gain that
/// makes up for a loss of more than a few hundredths of all the smoke.
float gain_for_lost_mass(const Field& want, const Field& have) {
  constexpr double least_share = 0.95;
  constexpr double most_gain = 1.2;
  double wanted = 0;
  double had = 1e-30;
  for_each_cell(want.samples(), [&](ivec3 cell) {
    wanted += want[cell];
    had += have[cell];
  });
  return static_cast<float>(std::clamp(least_share * wanted / had, 1.0, most_gain));
}

}  // namespace

SharpGuide::SharpGuide(const Grid& coarse, int factor, const Scene& scene, std::size_t scalar,
                       const GuidedOptions& options, const TargetMeasures& measures)
    : scalar_(scalar),
      factor_(factor),
      follow_(scene.follow),
      options_(options),
      measures_(measures),
      target_(coarse, scalar),
      values_(coarse, coarse.refined(factor), factor, centred),
      gain_(coarse, coarse.refined(factor), factor, centred) {
  if (scene.emits_as_target) births_.emplace(coarse, factor, scalar);
}

void SharpGuide::begin_frame(const FlowFrame& target, const Smoke& smoke, std::vector<Box>& cells) {
  target_.begin_frame(target);
  if (births_) births_->begin_frame(target_, smoke, cells);
}

void SharpGuide::pull(Step step, Smoke& smoke) {
  if (births_) births_->emit(step, target_, smoke);
  if (step.is_last() && !(births_ && births_->is_first())) follow(smoke);
}

/// Advection smears each billow's edge into a veil. This reduces density that is low
/// against the local mean, and returns the gain that restores the lost mass nearby.
Field SharpGuide::sharpen(const Field& before, Smoke& smoke) {
  Field gain(before.grid());
  gain.fill(1);
  if (options_.sharpness == 0) return gain;

  // The mean is wide enough that stray hairs are judged by the billows beside them.
  constexpr float passes = 3;
  Field mean = before.clone();
  smooth(mean, passes);

  // Smoke is thin below this multiple of the mean, unless it is a good share of the peak.
  constexpr float thin = 2;
  const float dense = 0.4F * target_.peak();
  const float rate = 1 - std::exp(-options_.sharpness * measures_.speed);
  values_.load(mean);

  smoke.change(scalar_, [&](const Span& span, float* density) {
    RowBuffer<float> means;
    values_.read(span, means.data());
    for (int x = 0; x < span.length; ++x) {
      const float limit = std::min(thin * means[x], dense);
      density[x] *= 1 - rate * std::max(limit - density[x], 0.0F) / (limit + density[x] + 1e-30F);
    }
  });

  Field left = smoke.downsampled(scalar_, factor_);
  smooth(left, smoothing() + passes);
  for_each_cell(target_.cells(), [&](ivec3 cell) {
    gain[cell] = (mean[cell] + target_.epsilon()) / (left[cell] + target_.epsilon());
  });
  return gain;
}

void SharpGuide::follow(Smoke& smoke) {
  constexpr float most_gain = 2;
  constexpr float fast_enough = 0.6F;
  constexpr float rate_per_cell = 0.25F;  // It follows this fast even if the scene does not ask.
  const float rate = 1 - (1 - follow_) * std::exp(-rate_per_cell * measures_.speed);
  const float epsilon = target_.epsilon();
  const auto large_scales = [&](Field coarse) {
    smooth(coarse, smoothing());
    return coarse;
  };

  const Field want = large_scales(target_.after().clone());

  const Field had = large_scales(smoke.downsampled(scalar_, factor_));
  const Field wanted_before = large_scales(target_.before().clone());
  Field gain = sharpen(had, smoke);
  for_each_cell(target_.cells(), [&](ivec3 cell) {
    const float ratio = std::min((want[cell] + epsilon) / (had[cell] + epsilon), most_gain);
    gain[cell] *= glm::mix(1.0F, ratio, rate);
    // Smoke that lingers in still air would be thickened frame after frame, into spikes. There it
    // gains no faster than the target does.
    const float if_moving =
        glm::mix(1.0F, gain[cell], std::min(measures_.relative_speed[cell] / fast_enough, 1.0F));
    const float growth = (want[cell] + epsilon) / (wanted_before[cell] + epsilon);
    gain[cell] = std::min(gain[cell], std::max(if_moving, growth));
  });
  const float make_up = births_ ? gain_for_lost_mass(want, had) : 1;
  gain_.load(gain);
  values_.load(want);
  // In 3D, clear air that eddies have drawn deep into the smoke shows in no picture, but would cost
  // the result its mass.
  const float refill = want.grid().dim() == 3 ? rate : 0;
  smoke.change(scalar_, [&, top = target_.peak()](const Span& span, float* density) {
    RowBuffer<float> gains;
    RowBuffer<float> wanted;
    gain_.read(span, gains.data());
    values_.read(span, wanted.data());
    for (int x = 0; x < span.length; ++x) {
      // Faint traces gain less, or they would grow into a fringe that fills the target's haze.
      const float for_traces =
          1 + std::max(gains[x] - 1, 0.0F) * density[x] / (wanted[x] + epsilon);
      density[x] = std::min(density[x] * make_up * std::min(gains[x], for_traces),
                            std::max(density[x], top));
      const float depth = glm::smoothstep(0.4F, 0.7F, wanted[x] / (top + epsilon));
      density[x] += refill * depth * std::max(wanted[x] - density[x], 0.0F);
    }
  });
}

}  // namespace billow
