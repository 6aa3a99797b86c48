#include "methods/guided/sharp_guide.hpp"

#include <algorithm>
#include <cmath>

#include "grid/calculus.hpp"
#include "grid/downsample.hpp"
#include "methods/guided/births.hpp"

namespace billow {

SharpGuide::SharpGuide(const Grid& coarse, int factor, const Scene& scene, std::size_t scalar,
                       const GuidedOptions& options, const TargetMeasures& measures)
    : scalar_(scalar),
      factor_(factor),
      follow_(scene.follow),
      emits_(scene.emits_as_target),
      options_(options),
      measures_(measures),
      target_(coarse, scalar) {
  for (Upsampler* upsampler : {&births_, &ceiling_, &values_, &gain_})
    *upsampler = Upsampler(coarse, coarse.refined(factor), factor, centred);
}

void SharpGuide::begin_frame(const FlowFrame& target, const Smoke& smoke, std::vector<Box>& cells) {
  target_.begin_frame(target);
  peak_ = peak(target_.after(), target_.cells());
  is_first_ = peak(target_.before(), target_.cells()) == 0;
  if (!emits_) return;

  Field births = find_emitters(target_);
  if (is_first_)
    for_each_cell(target_.cells(),
                  [&](ivec3 cell) { births[cell] = target_.after()[cell] > 0 ? 1 : 0; });
  add_missed_births(smoke, births);
  births_.load(births);
  const Grid& grid = births.grid();
  for_each_cell(grid.cells(), [&](ivec3 cell) {
    if (births[cell] > 0)
      cells.push_back(Box{cell * factor_, (cell + 1) * factor_}.grown(grid.each_axis(factor_ / 2)));
  });

  constexpr int edge_width = 2;  // In coarse cells.
  Field ceiling = target_.after().clone();
  dilate(ceiling, edge_width);
  ceiling_.load(ceiling);
}

void SharpGuide::pull(Step step, Smoke& smoke) {
  if (emits_ && is_first_) {
    if (step.is_last()) emit_first(step, smoke);
    return;
  }
  if (emits_) emit(step, smoke);
  if (step.is_last()) follow(smoke);
}

/// Files mostly begin with smoke in the shape of its emitters, which is then born sharp. If that is
/// unlike the target, they begin with fog or with developed smoke, and it is copied as it is.
void SharpGuide::emit_first(Step step, Smoke& smoke) {
  constexpr double largest_error = 0.25;
  emit(step, smoke);
  const Field born = coarse_copy(smoke);
  const Field& want = target_.after();
  double errors = 0;
  double squares = 0;
  for_each_cell(want.samples(), [&](ivec3 cell) {
    errors += std::pow(born[cell] - want[cell], 2);
    squares += std::pow(want[cell], 2);
  });
  if (errors <= largest_error * largest_error * squares) return;
  values_.load(want);
  smoke.change(scalar_, [&](const Span& span, float* density) { values_.read(span, density); });
}

Field SharpGuide::coarse_copy(const Smoke& smoke) const {
  Field coarse(target_.after().grid());
  downsample(smoke.scalars()[scalar_].values, factor_, coarse);
  return coarse;
}

/// An emitter may be too weak or too slow to show from one frame to the next. It shows later, as
/// smoke in the target with hardly any fine smoke near it.
void SharpGuide::add_missed_births(const Smoke& smoke, Field& births) const {
  constexpr int near = 2;  // In coarse cells.

  constexpr float hardly_any = 0.3F;
  Field have = coarse_copy(smoke);
  dilate(have, near);
  const Field& want = target_.before();
  for_each_cell(target_.cells(), [&](ivec3 cell) {
    if (want[cell] > epsilon())
      births[cell] = std::max(births[cell], 1 - have[cell] / (hardly_any * want[cell]));
  });
}

/// The emitter's surface is taken to lie where the target has about half of its largest value
/// nearby, as it would if a sharp shape had been blurred.
void SharpGuide::emit(Step step, Smoke& smoke) {
  constexpr float surface = 0.4F;
  const float half_width = 0.6F / static_cast<float>(factor_);
  Field rounded = target_.at(step).clone();
  smooth(rounded);  // Otherwise the surface would have the facets of the coarse cells.
  values_.load(rounded);
  smoke.change(scalar_, [&](const Span& span, float* density) {
    RowBuffer<float> births;
    births_.read(span, births.data());
    if (peak(births.data(), span.length) == 0) return;
    RowBuffer<float> values;
    RowBuffer<float> ceilings;
    values_.read(span, values.data());
    ceiling_.read(span, ceilings.data());
    for (int x = 0; x < span.length; ++x) {
      const float inside = glm::smoothstep(surface - half_width, surface + half_width,
                                           values[x] / (ceilings[x] + 1e-30F));
      density[x] += births[x] * std::max(inside * ceilings[x] - density[x], 0.0F);
    }
  });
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
  const float dense = 0.4F * peak_;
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

  Field left = coarse_copy(smoke);
  smooth(left, smoothing() + passes);
  for_each_cell(target_.cells(), [&](ivec3 cell) {
    gain[cell] = (mean[cell] + epsilon()) / (left[cell] + epsilon());
  });
  return gain;
}

void SharpGuide::follow(Smoke& smoke) {
  constexpr float most_gain = 2;
  constexpr float fast_enough = 0.6F;
  constexpr float rate_per_cell = 0.25F;  // It follows this fast even if the scene does not ask.
  const float rate = 1 - (1 - follow_) * std::exp(-rate_per_cell * measures_.speed);
  const float epsilon = this->epsilon();
  const auto large_scales = [&](Field coarse) {
    smooth(coarse, smoothing());
    return coarse;
  };

  const Field want = large_scales(target_.after().clone());

  const Field had = large_scales(coarse_copy(smoke));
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
  gain_.load(gain);
  values_.load(want);
  // In 3D, clear air that eddies have drawn deep into the smoke shows in no picture, but would cost
  // the result its mass.
  const float refill = want.grid().dim() == 3 ? rate : 0;
  smoke.change(scalar_, [&, top = peak_](const Span& span, float* density) {
    RowBuffer<float> gains;
    RowBuffer<float> wanted;
    gain_.read(span, gains.data());
    values_.read(span, wanted.data());
    for (int x = 0; x < span.length; ++x) {
      // Faint traces gain less, or they would grow into a fringe that fills the target's haze.
      const float for_traces =
          1 + std::max(gains[x] - 1, 0.0F) * density[x] / (wanted[x] + epsilon);
      density[x] = std::min(density[x] * std::min(gains[x], for_traces), std::max(density[x], top));
      const float depth = glm::smoothstep(0.4F, 0.7F, wanted[x] / (top + epsilon));
      density[x] += refill * depth * std::max(wanted[x] - density[x], 0.0F);
    }
  });
}

}  // namespace billow
