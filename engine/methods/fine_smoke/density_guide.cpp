#include "methods/fine_smoke/density_guide.hpp"

#include <algorithm>

#include "grid/calculus.hpp"

namespace billow {
namespace {

/// A density below this share of the target's peak counts as no smoke.
constexpr float negligible = 0.005F;
/// A gain below this share of the peak is not emission, but the difference between the target's
/// advection and Billow's.
constexpr float advection_error = 0.05F;

}  // namespace

DensityGuide::DensityGuide(const Grid& coarse, int factor, const Scene& scene, std::size_t scalar)
    : FollowingGuide(coarse, factor, scalar),
      rate_(scene.follow),
      emits_(scene.emits_as_target),
      emitted_(coarse) {}

void DensityGuide::find_new_cells(const Smoke& /*smoke*/, std::vector<Box>& cells) {
  const Field& now = target_.after();
  const Grid& grid = now.grid();
  const bool is_first = peak(target_.before(), target_.cells()) == 0;
  const Field carried = emits_ ? target_.carried(1) : Field(grid);
  const float top = target_.peak();

  for_each_cell(grid.cells(), [&](ivec3 cell) {
    const float gained = now[cell] - carried[cell];
    const float certainty =
        is_first ? 1
                 : glm::smoothstep(advection_error, 2 * advection_error, gained / (top + 1e-30F));
    emitted_[cell] = emits_ ? certainty * gained : 0;
    if (now[cell] <= negligible * top) return;
    cells.push_back(Box{cell * factor_, (cell + 1) * factor_}.grown(grid.each_axis(factor_ / 2)));
  });
}

void DensityGuide::pull(Step step, Smoke& smoke) {
  const float top = target_.peak();
  const Field& now = target_.at(step);
  const Grid& grid = now.grid();
  const float rate = step.per_step(rate_);
  Field have = coarse_means(smoke);
  Field added(grid);
  for_each_cell(grid.cells(), [&](ivec3 cell) {
    added[cell] = std::clamp(now[cell] - have[cell], 0.0F, std::max(emitted_[cell], 0.0F));
    have[cell] += added[cell];
  });

  const Field want = large_scales(now.clone());
  have = large_scales(std::move(have));
  Field gain(grid);
  for_each_cell(grid.cells(), [&](ivec3 cell) {
    const float little = negligible * top + 1e-20F;
    gain[cell] =
        glm::mix(1.0F, std::min((want[cell] + little) / (have[cell] + little), most_gain), rate);
    const float beyond_gain = std::max(want[cell] - most_gain * have[cell], 0.0F);
    if (now[cell] > negligible * top)
      added[cell] += rate * beyond_gain * now[cell] / (want[cell] + little);
  });

  const auto rule = [top](float density, float its_gain, float addition) {
    return std::min(density * its_gain + addition, std::max(density, top));
  };
  correct(smoke, rule, gain, added);
}

}  // namespace billow
