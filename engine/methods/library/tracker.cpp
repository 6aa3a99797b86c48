#include "methods/library/tracker.hpp"

#include "core/random.hpp"
#include "grid/calculus.hpp"
#include "grid/filter.hpp"
#include "methods/library/orientation.hpp"
#include "solver/placing.hpp"

namespace billow {
namespace {

/// Patches are seeded and kept above these shares of the peak density. The hysteresis keeps patches
/// at the edge of the smoke from flickering.
constexpr float seeded_above = 0.03F;
constexpr float kept_above = 0.005F;

Block<vec3> low_pass_velocity(const FaceField& velocity, float cage_cell) {
  Block<vec3> result(velocity.grid().size());
  for (const Field& component : velocity) {
    const int axis = component.stagger();
    Field blurred = component.clone();
    smooth(blurred, cage_cell * cage_cell / 6);  // This matches the variance of a box filter.
    for_each_cell(result.cells(), [&](ivec3 cell) {
      result[cell][axis] = (blurred[cell] + blurred[cell + unit(axis)]) / 2;
    });
  }
  return result;
}

/// The blurred density as a share of its peak.
Field relative_density_of(const Field& density) {
  Field relative_density = density.clone();
  smooth(relative_density);
  const float densest = std::max(peak(relative_density), 1e-12F);
  for_each_cell(relative_density.samples(), [&](ivec3 cell) { relative_density[cell] /= densest; });
  return relative_density;
}

}  // namespace

void Tracker::advance(const FlowFrame& coarse, KeepPredicate should_keep) {
  const int frame = coarse.number;
  const auto size = static_cast<float>(options_.patch);
  const Field relative_density = relative_density_of(coarse.density);
  const Box near_domain = relative_density.samples().grown(ivec3(1));
  Step& step = steps_.emplace_back(Step{low_pass_velocity(coarse.velocity, size / Cage::cells),
                                        {coarse.solids.begin(), coarse.solids.end()}});

  std::erase_if(active_,
                [&](const TrackedPatch& patch) { return frame - options_.fade >= patch.retired; });
  parallel_for(static_cast<int>(active_.size()), 1, [&](int i) {
    TrackedPatch& patch = active_[i];
    advect_cage(patch.cage, step, 1);
    if (patch.retired != TrackedPatch::never) {
      patch.weight =
          1 - static_cast<float>(frame - patch.retired) / static_cast<float>(options_.fade);
      return;
    }
    const vec3 centre = patch.cage.centre();
    if (!near_domain.contains(glm::floor(centre)) ||
        interpolate(relative_density, centre) < kept_above ||
        patch.cage.energy() > options_.deformation * size * size || !should_keep(patch)) {
      patch.retired = frame;
    }
  });

  std::vector<TrackedPatch> fresh = seed(coarse, relative_density);
  for (TrackedPatch& patch : fresh) patch.id = next_id_++;
  parallel_for(static_cast<int>(fresh.size()), 1, [&](int i) {
    if (!should_keep(fresh[i])) fresh[i].retired = frame;
  });
  active_.insert(active_.end(), fresh.begin(), fresh.end());
  step.patches = active_;
  anticipate(std::move(fresh));
}

void Tracker::place_solids(const Scene& scene, const Grid& grid, int last_frame) {
  for (int frame = last_frame - static_cast<int>(steps_.size()); Step & step : steps_)
    billow::place_solids(scene, grid, {.frame = ++frame}, step.solids);
}

std::vector<TrackedPatch> Tracker::take() {
  std::vector<TrackedPatch> patches = std::move(steps_.front().patches);
  steps_.pop_front();
  return patches;
}

void Tracker::advect_cage(Cage& cage, const Step& step, float sign) const {
  for (vec3& vertex : cage.vertices()) {
    vertex += sign * step.velocity.at(vertex + sign / 2 * step.velocity.at(vertex));
    for (const Solid& solid : step.solids) {
      constexpr float push = 0.1F;
      if (const float depth = -solid.distance(vertex); depth > 0) {
        const vec3 outward = solid.normal(vertex) * vec3(1, 1, cage.dim() - 2);
        vertex += push * std::min(depth, 1.0F) * outward;
      }
    }
  }
  if (options_.stiffness == 0) return;
  cage.limit_deformation(options_.stiffness);
  // The energy of Eq. 7 is lower for a smaller cage, so without this every step would shrink it.
  cage.restore_size(static_cast<float>(options_.patch));
}

std::vector<TrackedPatch> Tracker::seed(const FlowFrame& coarse,
                                        const Field& relative_density) const {
  const Grid& grid = relative_density.grid();
  const vec3 axes(grid.each_axis(1));
  const float radius = static_cast<float>(options_.patch) / 2;
  Field coverage(grid);  // The paper calls this w_s.
  const auto cover = [&](vec3 centre) {
    const Box near = box_at(glm::floor(centre)).grown(grid.each_axis(options_.patch / 2 + 1));
    for_each_cell(near.clipped(grid.cells()), [&](ivec3 cell) {
      coverage[cell] += patch_kernel(glm::distance(position_of(cell), centre) / radius);
    });
  };
  for (const TrackedPatch& patch : active_) {
    if (patch.retired == TrackedPatch::never) cover(patch.cage.centre());
  }

  Random random(seed_, coarse.number);
  std::vector<TrackedPatch> fresh;
  for_each_cell({ivec3(0), ivec3(glm::ceil(vec3(grid.size()) / radius))}, [&](ivec3 site) {
    vec3 jitter(0);
    for (int axis = 0; axis < grid.dim(); ++axis) jitter[axis] = random.uniform();
    const vec3 centre = glm::mix(vec3(0.5F), (vec3(site) + jitter) * radius, axes);
    if (!grid.cells().contains(centre) || interpolate(relative_density, centre) < seeded_above ||
        interpolate(coverage, centre) >= 0.5F)
      return;
    cover(centre);
    const glm::mat3 frame = orient_patch(coarse.density, centre, 2 * radius);
    fresh.push_back({.born = coarse.number, .cage = {grid.dim(), centre, frame * radius}});
  });
  return fresh;
}

void Tracker::anticipate(std::vector<TrackedPatch> patches) {
  const int frames = std::min(options_.fade, static_cast<int>(steps_.size()));
  for (int back = 1; back < frames; ++back) {
    const auto later = steps_.end() - back;
    parallel_for(static_cast<int>(patches.size()), 1, [&](int i) {
      advect_cage(patches[i].cage, *later, -1);
      patches[i].weight = 1 - static_cast<float>(back) / static_cast<float>(options_.fade);
    });
    std::vector<TrackedPatch>& earlier = (later - 1)->patches;
    earlier.insert(earlier.end(), patches.begin(), patches.end());
  }
}

}  // namespace billow
