#include "pipeline/framing.hpp"

#include "grid/calculus.hpp"
#include "render/voxels.hpp"

namespace billow {

Framing frame_the_smoke(const RunSettings& run) {
  const Grid& grid = run.target.grid;
  if (grid.dim() == 2) return {};
  constexpr int looks = 16;
  constexpr int longest_watch = 480;  // Smoke that has not come by then is taken never to come.
  constexpr float visible_share = 0.04F;
  const int frames = run.target.is_imported() ? run.frames : std::min(run.frames, longest_watch);

  Box seen;
  float densest = 0;
  const std::unique_ptr<Flow> target = run.make_flow(Role::target);
  for (int look = 0; look <= looks; ++look) {
    const int ahead = 1 + (frames - 1) * look / looks - target->frame().number;
    if (ahead == 0) continue;
    target->skip(ahead);
    const FlowFrame frame = target->frame();
    densest = std::max(densest, peak(frame.density, Region(grid.cells())));
    seen = united(seen, bounds_above(frame.density, visible_share * densest));
    if (const Field* flame = find_flame(frame.channels))
      seen = united(seen, bounds_above(*flame, visible_share));
  }
  if (seen.empty()) return {};
  // Billows reach a little farther than the target's smoke does.
  seen = seen.grown(ivec3(1)).clipped(grid.cells());
  return {vec3(seen.lo) / vec3(grid.size()), vec3(seen.hi) / vec3(grid.size())};
}

}  // namespace billow
