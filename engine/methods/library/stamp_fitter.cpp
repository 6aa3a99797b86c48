#include "methods/library/stamp_fitter.hpp"

#include "grid/calculus.hpp"
#include "grid/downsample.hpp"
#include "grid/filter.hpp"

namespace billow {

Field local_maximum(const Field& density, int reach) {
  constexpr float floor_share = 0.04F;
  const Box cells = density.samples();
  const float least = floor_share * peak(density, Region(cells)) + 1e-12F;
  Field densest(density.grid());
  for_each_cell(cells, [&](ivec3 cell) { densest[cell] = std::max(least, density[cell]); });
  dilate(densest, reach);
  smooth(densest);
  return densest;
}

StampFitter::StampFitter(const Grid& coarse, int factor, const LibraryOptions& options)
    : factor_(factor),
      way_(options.fit),
      follow_(options.follow),
      gain_(coarse, coarse.refined(factor), factor, centred),
      fill_(coarse, coarse.refined(factor), factor, centred) {}

void StampFitter::fit(const StampTarget& target, Field& fine) {
  if (follow_ == 0) return;
  if (way_ == StampFit::carve) {
    carve_to_target(target, fine);
  } else {
    for (int pass = 0; pass < 2; ++pass) match_target_mass(target, fine);
  }
}

/// Scales each coarse neighbourhood toward the target's mass with a smooth gain, which the paper
/// does not do. Where the patches have too little smoke to scale, the target's density makes up the
/// rest. It does so only in the core of the smoke, because at the rim it would look like haze.
void StampFitter::match_target_mass(const StampTarget& target, Field& fine) {
  constexpr float most_gain = 3;
  constexpr float blur = 0.5F;
  constexpr float max_overshoot = 1.2F;
  constexpr float faint_share = 0.02F;
  const float ceiling = max_overshoot * peak(target.coarse);
  Field wanted = target.coarse.clone();
  Field gain(target.coarse.grid());
  Field fill(target.coarse.grid());
  downsample(fine, factor_, gain);
  smooth(wanted, blur);
  smooth(gain, blur);
  const float densest = peak(wanted) + 1e-12F;
  constexpr float core = 0.25F;
  for_each_cell(gain.samples(), [&](ivec3 cell) {
    const float faint = faint_share * target.local_maximum[cell];
    const float ratio =
        (std::max(wanted[cell], 0.0F) + faint) / (std::max(gain[cell], 0.0F) + faint);
    gain[cell] = std::pow(std::min(ratio, most_gain), follow_);
    fill[cell] = follow_ * std::max(1 - most_gain / ratio, 0.0F);
  });
  gain_.load(gain);
  fill_.load(fill);
  for_each_tile_row(target.tiles, [&](const Span& row) {
    const auto gains = row_of(gain_, row);
    const auto fills = row_of(fill_, row);
    const auto upsampled = row_of(target.upsampled, row);
    float* values = &fine[row.start];
    for (int x = 0; x < row.length; ++x) {
      const float depth = glm::smoothstep(core, 2 * core, upsampled[x] / densest);
      values[x] = std::min(gains[x] * values[x] + depth * fills[x] * upsampled[x], ceiling);
    }
  });
}

/// Mixes the stamps with the target, and keeps smoke where that is above a smooth threshold, which
/// is found so that each neighbourhood has the target's mass. Too much smoke is thus cut away along
/// the stamps' own curls, and a stamp that the target has no smoke for vanishes whole.
void StampFitter::carve_to_target(const StampTarget& target, Field& fine) {
  constexpr int passes = 6;
  constexpr float share_of_stamps = 0.55F;
  constexpr float edge = 0.22F;
  constexpr float blur = 0.5F;
  constexpr float step = 0.5F;
  // A lower threshold would fill the stamps' creases, and bring back what lies outside the target.
  constexpr float lowest = 0.36F;
  constexpr float highest = 0.9F;
  const Grid& grid = target.coarse.grid();
  const Field level = local_maximum(target.coarse, 2);
  gain_.load(level);
  const Field stamped = fine.clone();
  Field threshold(grid);
  threshold.fill(0.5F);
  const auto carve = [&](float share) {
    fill_.load(threshold);
    for_each_tile_row(target.tiles, [&](const Span& row) {
      const auto levels = row_of(gain_, row);
      const auto thresholds = row_of(fill_, row);
      const auto upsampled = row_of(target.upsampled, row);
      const float* stamps = &stamped[row.start];
      for (int x = 0; x < row.length; ++x) {
        const float full = std::max(levels[x], 1e-12F);
        const float mixed =
            glm::mix(upsampled[x], std::min(stamps[x], full), share_of_stamps) / full;
        (&fine[row.start])[x] =
            glm::mix(stamps[x], full * glm::smoothstep(-edge, edge, mixed - thresholds[x]), share);
      }
    });
  };
  Field excess(grid);
  for (int pass = 1; pass < passes; ++pass) {
    carve(1);
    downsample(fine, factor_, excess);
    for_each_cell(grid.cells(), [&](ivec3 cell) { excess[cell] -= target.coarse[cell]; });
    smooth(excess, blur);
    for_each_cell(grid.cells(), [&](ivec3 cell) {
      threshold[cell] =
          std::clamp(threshold[cell] + step * excess[cell] / level[cell], lowest, highest);
    });
  }
  carve(follow_);
}

}  // namespace billow
