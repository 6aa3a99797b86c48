#include "methods/guided/sharp_guide.hpp"

#include <algorithm>
#include <cmath>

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
    : FollowingGuide(coarse, factor, scalar),
      follow_(scene.follow),
      options_(options),
      measures_(measures) {
  if (scene.emits_as_target) births_.emplace(coarse, factor, scalar);
}

void SharpGuide::find_new_cells(const Smoke& smoke, std::vector<Box>& cells) {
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
  const Field mean = large_scales(before.clone(), passes);

  // Smoke is thin below this multiple of the mean, unless it is a good share of the peak.
  constexpr float thin = 2;
  const float dense = 0.4F * target_.peak();
  const float rate = 1 - std::exp(-options_.sharpness * measures_.speed);
  const auto thin_out = [rate, dense](float density, float nearby) {
    const float limit = std::min(thin * nearby, dense);
    return density * (1 - rate * std::max(limit - density, 0.0F) / (limit + density + 1e-30F));
  };
  correct(smoke, thin_out, mean);

  const Field left = large_scales(coarse_means(smoke), smoothing() + passes);
  for_each_cell(target_.cells(), [&](ivec3 cell) {
    gain[cell] = (mean[cell] + target_.epsilon()) / (left[cell] + target_.epsilon());
  });
  return gain;
}

void SharpGuide::follow(Smoke& smoke) {
  constexpr float fast_enough = 0.6F;
  constexpr float rate_per_cell = 0.25F;  // It follows this fast even if the scene does not ask.
  const float rate = 1 - (1 - follow_) * std::exp(-rate_per_cell * measures_.speed);
  const float epsilon = target_.epsilon();
  const Field want = large_scales(target_.after().clone(), smoothing());
  const Field had = large_scales(coarse_means(smoke), smoothing());
  const Field wanted_before = large_scales(target_.before().clone(), smoothing());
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
  // In 3D, clear air that eddies have drawn deep into the smoke shows in no picture, but would cost
  // the result its mass.
  const float refill = want.grid().dim() == 3 ? rate : 0;
  const auto rule = [=, top = target_.peak()](float density, float its_gain, float wanted) {
    // Faint traces gain less, or they would grow into a fringe that fills the target's haze.
    const float for_traces = 1 + std::max(its_gain - 1, 0.0F) * density / (wanted + epsilon);
    density = std::min(density * make_up * std::min(its_gain, for_traces), std::max(density, top));
    const float depth = glm::smoothstep(0.4F, 0.7F, wanted / (top + epsilon));
    return density + refill * depth * std::max(wanted - density, 0.0F);
  };
  correct(smoke, rule, gain, want);
}

}  // namespace billow
