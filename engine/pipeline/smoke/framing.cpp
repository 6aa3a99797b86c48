#include "pipeline/smoke/framing.hpp"

#include <cmath>
#include <glm/geometric.hpp>
#include <utility>

#include "grid/calculus.hpp"

namespace billow {
namespace {

/// Gathers the cells in which some frames show smoke or flame.
class SeenSmoke {
 public:
  void add(const Field& density, std::span<const Channel> channels) {
    constexpr float visible_share = 0.04F;
    densest_ = std::max(densest_, peak(density));
    add_above(density, visible_share * densest_);
    if (const Field* flame = find_flame(channels)) add_above(*flame, visible_share);
  }

  Framing framing(const Grid& grid) const {
    std::vector<vec3> outline;
    outline.reserve(outermost_.size());
    // Billows reach a little farther than the target's smoke does.
    for (const auto& [direction, cell] : outermost_)
      outline.push_back(glm::clamp(
          (position_of(cell) + 1.5F * glm::normalize(direction)) / vec3(grid.size()), 0.0F, 1.0F));
    return Framing::around(std::move(outline));
  }

 private:
  /// Only the two ends of a row's smoke can be outermost.
  void add_above(const Field& field, float least) {
    const Box cells = field.samples();
    for_each_cell({cells.lo, {1, cells.hi.y, cells.hi.z}}, [&](ivec3 first) {
      ivec3 last(cells.hi.x - 1, first.y, first.z);
      while (first.x <= last.x && field[first] <= least) ++first.x;
      if (first.x > last.x) return;
      while (field[last] <= least) --last.x;
      add_cell(first);
      add_cell(last);
    });
  }

  void add_cell(ivec3 cell) {
    if (outermost_.empty()) {
      for_each_cell({ivec3(-1), ivec3(2)}, [&](ivec3 direction) {
        if (direction != ivec3(0)) outermost_.emplace_back(direction, cell);
      });
    }
    for (auto& [direction, farthest] : outermost_) {
      if (glm::dot(direction, vec3(cell - farthest)) > 0) farthest = cell;
    }
  }

  std::vector<std::pair<vec3, ivec3>> outermost_;  ///< There is a cell for each of 26 directions.
  float densest_ = 0;
};

}  // namespace

Framing frame_the_smoke(const SmokeSetup& run, int frames) {
  if (run.target.grid.dim() == 2 || run.is_live(Role::target)) return {};
  constexpr int looks = 16;
  constexpr int longest_watch = 480;  // Smoke that has not come by then is taken never to come.
  const Sequence* files = run.sequence(Role::target);
  if (!run.moments.empty()) {
    // Frames in between lie within those around them.
    SmokeSetup as_it_was = run;
    as_it_was.moments.clear();
    if (frames > std::ssize(run.moments)) return frame_the_smoke(as_it_was, files->frames());
    return frame_the_smoke(as_it_was,
                           static_cast<int>(std::ceil(run.moments[frames - 1].index)) + 1);
  }
  frames = std::min(frames, files != nullptr ? files->frames() : longest_watch);

  SeenSmoke seen;
  const std::unique_ptr<Flow> target = run.make_target_to_draw();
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
