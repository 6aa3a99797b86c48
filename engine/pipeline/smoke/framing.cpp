#include "pipeline/smoke/framing.hpp"

#include "grid/calculus.hpp"
#include "grid/extent.hpp"

namespace billow {
namespace {

/// Gathers the cells in which some frames show smoke or flame.
class SeenSmoke {
 public:
  void add(const Field& density, std::span<const Channel> channels) {
    constexpr float visible_share = 0.04F;
    densest_ = std::max(densest_, peak(density));
    seen_ = united(seen_, bounds_above(density, visible_share * densest_));
    if (const Field* flame = find_flame(channels))
      seen_ = united(seen_, bounds_above(*flame, visible_share));
  }

  Framing framing(const Grid& grid) const {
    if (seen_.empty()) return {};
    // Billows reach a little farther than the target's smoke does.
    const Box box = seen_.grown(ivec3(1)).clipped(grid.cells());
    return {vec3(box.lo) / vec3(grid.size()), vec3(box.hi) / vec3(grid.size())};
  }

 private:
  Box seen_;
  float densest_ = 0;
};

}  // namespace

Framing frame_the_smoke(const SmokeSetup& run) {
  if (run.target.grid.dim() == 2 || run.is_live(Role::target)) return {};
  constexpr int looks = 16;
  constexpr int longest_watch = 480;  // Smoke that has not come by then is taken never to come.
  const int frames = run.target.is_imported() ? run.frames : std::min(run.frames, longest_watch);

  SeenSmoke seen;
  const std::unique_ptr<Flow> target = run.make_flow(Role::target);
  for (int look = 0; look <= looks; ++look) {
    const int ahead = 1 + (frames - 1) * look / looks - target->frame().number;
    if (ahead == 0) continue;
    target->skip(ahead);
    seen.add(target->frame().density, target->frame().channels);
  }
  return seen.framing(run.target.grid);
}

Framing frame_the_smoke(const Field& density, std::span<const Channel> channels) {
  if (density.grid().dim() == 2) return {};
  SeenSmoke seen;
  seen.add(density, channels);
  return seen.framing(density.grid());
}

}  // namespace billow
