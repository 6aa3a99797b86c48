#include "methods/fine_smoke/channel_guide.hpp"

#include <cmath>

namespace billow {

ChannelGuide::ChannelGuide(const Grid& coarse, int factor, std::size_t scalar, Burning burning)
    : FollowingGuide(coarse, factor, scalar), burning_(burning), births_(coarse, factor, scalar) {}

void ChannelGuide::find_new_cells(const Smoke& smoke, std::vector<Box>& cells) {
  if (target_.peak() == 0) return;
  births_.begin_frame(target_, smoke, cells);
  const Field& now = target_.after();
  const float least = target_.epsilon();
  Region filled;
  for (const Span& row : target_.cells().spans())
    filled.add_runs_above(row, &now[row.start], least);
  for (const Span& run : filled.spans())
    cells.push_back({run.start * factor_, (run.start + ivec3(run.length, 1, 1)) * factor_});
}

void ChannelGuide::pull(Step step, Smoke& smoke) {
  if (target_.peak() == 0) {
    smoke.change(scalar_,
                 [](const Span& span, float* fine) { std::fill_n(fine, span.length, 0.0F); });
    return;
  }
  births_.emit(step, target_, smoke);
  if (!step.is_last()) return;
  const Field want = large_scales(target_.after().clone());
  if (is_flame(smoke.scalars()[scalar_].name)) {
    burn_into_tongues(want, smoke);
    // So much has gone that the brightest tongues reach their ceiling before it is made up.
    follow(want, smoke);
  }
  follow(want, smoke);
}

/// Flame is the root of the fuel that is left, and fuel burns at the same rate where there is much
/// and where there is little. So thin flame goes out first, and what stays has a sharp edge.
void ChannelGuide::burn_into_tongues(const Field& want, Smoke& smoke) {
  // What burns in a frame is a share of the fuel nearby, between these two shares of the peak.
  constexpr float share_burnt = 0.5F;
  const float least = 0.02F * target_.peak() * target_.peak();
  const float most = 0.15F * target_.peak() * target_.peak();
  // Tongues that are already as bright as they may be cannot make up for a loss.
  const float rate = burning_ == Burning::steady
                         ? 1
                         : glm::smoothstep(0.75F, 1.0F, share_of_mass(want, coarse_means(smoke)));
  const auto burn = [least, most, rate](float flame, float nearby) {
    const float burnt = rate * std::min(share_burnt * nearby * nearby + least, most);
    return std::sqrt(std::max(flame * flame - burnt, 0.0F));
  };
  correct(smoke, burn, want);
}

void ChannelGuide::follow(const Field& want, Smoke& smoke) {
  const Field& now = target_.after();
  const Field have = large_scales(coarse_means(smoke));
  // A flame would be added as a soft glow, apart from its tongues. It is only ever born.
  const bool can_be_added = !is_flame(smoke.scalars()[scalar_].name);
  Field gain(now.grid());
  Field added(now.grid());
  float least = now[ivec3(0)];
  float most = least;
  for_each_cell(now.samples(), [&](ivec3 cell) {
    least = std::min(least, now[cell]);
    most = std::max(most, now[cell]);
    const float missing = want[cell] - have[cell];
    const float size = std::abs(have[cell]);
    gain[cell] = std::clamp(missing / (size + 1e-30F), -1.0F, most_gain);
    if (!can_be_added) return;
    // What a gain cannot make up is added, but only where the target itself has any.
    added[cell] = (missing - gain[cell] * size) *
                  std::min(std::abs(now[cell]) / (std::abs(want[cell]) + target_.epsilon()), 1.0F);
  });
  const auto rule = [least, most](float fine, float its_gain, float addition, float ceiling) {
    const float pulled = fine + std::abs(fine) * its_gain + addition;
    return std::max(std::min(std::min(pulled, ceiling), most), least);
  };
  correct(smoke, rule, gain, added, births_.ceiling());
}

}  // namespace billow
