#include "methods/fine_smoke/density_guide.hpp"

#include <algorithm>

#include "grid/calculus.hpp"
#include "grid/downsample.hpp"

namespace billow {
namespace {

/// A density below this share of the target's peak counts as no smoke.
constexpr float negligible = 0.005F;
/// A gain below this share of the peak is not emission, but the difference between the target's
/// advection and Billow's.
constexpr float advection_error = 0.05F;

}  // namespace

DensityGuide::DensityGuide(const Grid& coarse, int factor, const Scene& scene, std::size_t scalar)
    : scalar_(scalar),
      factor_(factor),
      rate_(scene.follow),
      emits_(scene.emits_as_target),
      target_(coarse, scalar),
      emitted_(coarse),
      gain_(coarse, coarse.refined(factor), factor, centred),
      added_(coarse, coarse.refined(factor), factor, centred) {}

void DensityGuide::begin_frame(const FlowFrame& target, const Smoke& /*smoke*/,
                               std::vector<Box>& cells) {
  target_.begin_frame(target);
  const Field& now = target_.after();
  const Grid& grid = now.grid();
  const bool is_first = peak(target_.before(), target_.cells()) == 0;
  const Field carried = emits_ ? target_.carried(1) : Field(grid);
  peak_ = peak(now, target_.cells());

  for_each_cell(grid.cells(), [&](ivec3 cell) {
    const float gained = now[cell] - carried[cell];
    const float certainty =
        is_first ? 1
                 : glm::smoothstep(advection_error, 2 * advection_error, gained / (peak_ + 1e-30F));
    emitted_[cell] = emits_ ? certainty * gained : 0;
    if (now[cell] <= negligible * peak_) return;
    cells.push_back(Box{cell * factor_, (cell + 1) * factor_}.grown(grid.each_axis(factor_ / 2)));
  });
}

void DensityGuide::pull(Step step, Smoke& smoke) {
  constexpr float most_gain = 2;
  const Field& now = target_.at(step);
  const Grid& grid = now.grid();
  const float rate = step.per_step(rate_);
  Field have(grid);
  downsample(smoke.scalars()[scalar_].values, factor_, have);
  Field added(grid);
  for_each_cell(grid.cells(), [&](ivec3 cell) {
    added[cell] = std::clamp(now[cell] - have[cell], 0.0F, std::max(emitted_[cell], 0.0F));
    have[cell] += added[cell];
  });

  Field want = now.clone();
  smooth(have);
  smooth(want);
  Field gain(grid);
  for_each_cell(grid.cells(), [&](ivec3 cell) {
    const float little = negligible * peak_ + 1e-20F;
    gain[cell] =
        glm::mix(1.0F, std::min((want[cell] + little) / (have[cell] + little), most_gain), rate);
    const float beyond_gain = std::max(want[cell] - most_gain * have[cell], 0.0F);
    if (now[cell] > negligible * peak_)
      added[cell] += rate * beyond_gain * now[cell] / (want[cell] + little);
  });

  gain_.load(gain);
  added_.load(added);
  smoke.change(scalar_, [&](const Span& span, float* density) {
    RowBuffer<float> gains;
    RowBuffer<float> additions;
    gain_.read(span, gains.data());
    added_.read(span, additions.data());
    for (int x = 0; x < span.length; ++x) {
      density[x] = std::min(density[x] * gains[x] + additions[x], std::max(density[x], peak_));
    }
  });
}

}  // namespace billow
