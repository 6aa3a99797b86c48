#include "methods/guided/sharp_guide.hpp"

#include <algorithm>
#include <cmath>

#include "grid/filter.hpp"
#include "methods/guided/room.hpp"

namespace billow {
namespace {

/// Following the target place by place is slow, and the target may gain or lose smoke quickly, as
/// when it dissolves. Returns the gain that keeps all the smoke within a few hundredths of it.
float gain_for_mass(float share, bool is_still) {
  const float slack = is_still ? 0 : 0.05F;
  constexpr float most_gain = 1.2F;
  return std::min(std::clamp(share, 1 - slack, 1 + slack) / share, most_gain);
}

}  // namespace

SharpGuide::SharpGuide(const FineSmoke& smoke, int factor, std::size_t scalar,
                       const GuidedOptions& options, const GuidedFrame& frame,
                       const FaceField& detail)
    : FollowingGuide(smoke.grid().coarsened(factor), factor, scalar),
      follow_(smoke.scene().follow),
      options_(options),
      frame_(frame),
      detail_(detail),
      pool_(smoke.pool()) {
  if (smoke.scene().emits_as_target)
    births_.emplace(smoke.grid().coarsened(factor), factor, scalar);
}

void SharpGuide::find_new_cells(const Smoke& smoke, std::vector<Box>& cells) {
  if (births_) births_->begin_frame(target_, smoke, cells);
}

void SharpGuide::pull(Step step, Smoke& smoke) {
  // New smoke looks as if it had already travelled this many coarse cells.
  constexpr float head_start = 2;
  const float speed = frame_.target.speed;
  if (births_) births_->emit(step, target_, smoke, {&detail_, speed > 0 ? head_start / speed : 0});
  smoke.set_softness(frame_.controls.softness);
  if (!step.is_last() || (births_ && births_->is_first())) return;
  const auto confine = [](float density, float room) {
    return density * glm::smoothstep(0.3F, 0.6F, room);
  };
  if (births_) correct(smoke, confine, room_for(target_.after(), frame_.walls));
  if (frame_.controls.blur > 0) blur(smoke);
  follow(smoke);
}

void SharpGuide::blur(Smoke& smoke) const {
  const float side = std::min(frame_.controls.blur * frame_.target.speed, 1.0F) / 4;
  const Region& region = smoke.region(scalar_);
  Scratch<Field> blurred(pool_, smoke.grid(), region);
  smooth_once(smoke.scalars()[scalar_].values, side, region, blurred);
  smoke.change(scalar_, [&](const Span& span, float* values) {
    std::copy_n(&blurred[span.start], span.length, values);
  });
}

/// Advection smears each billow's edge into a veil. This reduces density that is low
/// against the local mean, and returns the gain that restores the lost mass nearby.
Field SharpGuide::sharpen(const Field& before, float thinning, Smoke& smoke) {
  Field gain(before.grid());
  gain.fill(1);
  if (thinning == 0) return gain;

  // The mean is wide enough that stray hairs are judged by the billows beside them.
  constexpr float passes = 3;
  const Field mean = large_scales(before.clone(), passes);

  // Smoke is thin below this multiple of the mean, unless it is a good share of the peak.
  constexpr float thin = 2;
  const float dense = 0.4F * target_.peak();
  const float rate = 1 - std::exp(-thinning * frame_.target.speed);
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
  constexpr float rate_per_cell = 0.7F;  // It follows this fast even if the scene does not ask.
  const float rate = 1 - (1 - follow_) * std::exp(-rate_per_cell * frame_.target.speed);
  const float epsilon = target_.epsilon();
  const Field want = large_scales(target_.after().clone(), smoothing());
  const Field had = large_scales(coarse_means(smoke), smoothing());
  const Field wanted_before = large_scales(target_.before().clone(), smoothing());
  const float share = births_ ? share_of_mass(want, had) : 1;
  const float make_up = gain_for_mass(share, frame_.is_still);
  // Billows that are as dense as they can be take in no veil, so thinning ends as mass falls short.
  Field gain = sharpen(had, glm::smoothstep(0.9F, 0.98F, share) * frame_.controls.thinning, smoke);
  for_each_cell(target_.cells(), [&](ivec3 cell) {
    const float ratio =
        std::min((want[cell] + epsilon) / (make_up * had[cell] + epsilon), most_gain);
    gain[cell] *= glm::mix(1.0F, ratio, rate);
    // Smoke that lingers in still air would be thickened frame after frame, into spikes. There it
    // gains no faster than the target does.
    const float if_moving = glm::mix(
        1.0F, gain[cell], std::min(frame_.target.relative_speed[cell] / fast_enough, 1.0F));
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
