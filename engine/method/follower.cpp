#include "method/follower.hpp"

#include <algorithm>

#include "grid/calculus.hpp"
#include "grid/downsample.hpp"
#include "solver/advection.hpp"

namespace billow {
namespace {

/// Shares of the target's peak density: less is no smoke, and less new smoke is only the difference
/// between the target's advection and Billow's.
constexpr float trace = 0.005F;
constexpr float advection_error = 0.05F;

}  // namespace

Follower::Follower(const Grid& coarse, int factor, float rate, bool emits)
    : factor_(factor),
      rate_(rate),
      emits_(emits),
      cells_(coarse.cells()),
      target_(coarse),
      born_(coarse),
      gain_(coarse, coarse.refined(factor), factor, centred),
      added_(coarse, coarse.refined(factor), factor, centred) {}

std::span<const Box> Follower::begin_frame(const FlowFrame& target) {
  const Grid& grid = target_.grid();
  const bool is_first = peak(target_, cells_) == 0;
  Field scratch(grid);
  Field carried(grid);
  if (emits_) advect(target_, target.velocity, cells_, {.open = all_sides_open}, scratch, carried);
  target_ = target.density.clone();
  peak_ = peak(target_, cells_);

  places_.clear();
  for_each_cell(grid.cells(), [&](ivec3 cell) {
    const float gained = target_[cell] - carried[cell];
    const float certainty =
        is_first ? 1
                 : glm::smoothstep(advection_error, 2 * advection_error, gained / (peak_ + 1e-30F));
    born_[cell] = emits_ ? certainty * gained : 0;
    if (target_[cell] <= trace * peak_) return;
    places_.push_back(Box{cell * factor_, (cell + 1) * factor_}.grown(grid.each_axis(factor_ / 2)));
  });
  return places_;
}

void Follower::pull(Smoke& smoke) {
  constexpr float most_gain = 2;
  const Grid& grid = target_.grid();
  Field have(grid);
  downsample(smoke.density(), factor_, have);
  Field added(grid);
  for_each_cell(grid.cells(), [&](ivec3 cell) {
    added[cell] = std::clamp(target_[cell] - have[cell], 0.0F, std::max(born_[cell], 0.0F));
    have[cell] += added[cell];
  });

  Field want = target_.clone();
  smooth(have);
  smooth(want);
  Field gain(grid);
  for_each_cell(grid.cells(), [&](ivec3 cell) {
    const float little = trace * peak_ + 1e-20F;
    gain[cell] =
        glm::mix(1.0F, std::min((want[cell] + little) / (have[cell] + little), most_gain), rate_);
    const float beyond_gain = std::max(want[cell] - most_gain * have[cell], 0.0F);
    if (target_[cell] > trace * peak_)
      added[cell] += rate_ * beyond_gain * target_[cell] / (want[cell] + little);
  });

  gain_.load(gain);
  added_.load(added);
  smoke.change([&](const Span& span, float* density) {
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
