#include "methods/guided/sharp_guide.hpp"

#include <algorithm>
#include <cmath>

namespace billow {
namespace {

/// Following the target place by place is slow, and the target may gain or lose smoke quickly, as
/// when it dissolves. Returns the gain that keeps all the smoke within a few hundredths of it.
float gain_for_mass(const Field& want, const Field& have) {
  constexpr double slack = 0.05;
  constexpr double most_gain = 1.2;
  double wanted = 0;
  double had = 1e-30;
  for_each_cell(want.samples(), [&](ivec3 cell) {
    wanted += want[cell];
    had += have[cell];
  });
  const double gain = std::clamp(1.0, (1 - slack) * wanted / had, (1 + slack) * wanted / had);
  return static_cast<float>(std::min(gain, most_gain));
}

/// Returns 1 in the cells that smoke may reach, and 0 in the others.
///
/// A billow may reach one cell past the target's smoke. But most solvers blur their smoke into a
/// halo, and where that is missing the smoke lies against an obstacle, marked in the files or not.
Field room_for_smoke(const TargetScalar& target) {
  const float trace = 1e-4F * target.peak();
  const float dense = 0.1F * target.peak();
  Field nearby = target.after().clone();
  for_each_cell(target.cells(), [&](ivec3 cell) { nearby[cell] = std::abs(nearby[cell]); });
  dilate(nearby, 1);

  Field room(nearby.grid());
  std::vector<ivec3> beside_dense;
  std::size_t beside_halo = 0;
  for_each_cell(room.samples(), [&](ivec3 cell) {
    if (nearby[cell] <= trace) return;
    room[cell] = 1;
    if (std::abs(target.after()[cell]) > trace) return;
    if (nearby[cell] > dense) {
      beside_dense.push_back(cell);
    } else {
      ++beside_halo;
    }
  });
  if (beside_halo > beside_dense.size()) {
    for (const ivec3 cell : beside_dense) room[cell] = 0;
  }
  return room;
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
  if (!step.is_last() || (births_ && births_->is_first())) return;
  const auto confine = [](float density, float room) {
    return density * glm::smoothstep(0.3F, 0.6F, room);
  };
  if (births_) correct(smoke, confine, room_for_smoke(target_));
  follow(smoke);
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
  const float make_up = births_ ? gain_for_mass(want, had) : 1;
  Field gain = sharpen(had, smoke);
  for_each_cell(target_.cells(), [&](ivec3 cell) {
    const float ratio =
        std::min((want[cell] + epsilon) / (make_up * had[cell] + epsilon), most_gain);
    gain[cell] *= glm::mix(1.0F, ratio, rate);
    // Smoke that lingers in still air would be thickened frame after frame, into spikes. There it
    // gains no faster than the target does.
    const float if_moving =
        glm::mix(1.0F, gain[cell], std::min(measures_.relative_speed[cell] / fast_enough, 1.0F));
    const float growth = (want[cell] + epsilon) / (wanted_before[cell] + epsilon);
    gain[cell] = std::min(gain[cell], std::max(if_moving, growth));
  });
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
