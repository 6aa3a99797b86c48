#include "library/tracker.hpp"

#include "core/random.hpp"
#include "grid/calculus.hpp"
#include "grid/downsample.hpp"
#include "library/orientation.hpp"

namespace billow {
namespace {

/// As shares of the densest smoke. The gap keeps patches at an edge from coming and going.
constexpr float seeded_above = 0.03F;
constexpr float kept_above = 0.005F;

Block<vec3> large_motions(const FaceField& velocity, float cage_cell) {
  Block<vec3> result(velocity.grid().size());
  for (const Field& component : velocity) {
    const int axis = component.stagger();
    Field blurred = component.clone();
    smooth(blurred, cage_cell * cage_cell / 6);  // The variance of a box of that width.
    for_each_cell(result.cells(), [&](ivec3 cell) {
      result[cell][axis] = (blurred[cell] + blurred[cell + unit(axis)]) / 2;
    });
  }
  return result;
}

/// The blurred density as a share of its peak.
Field presence_of(const Field& density) {
  Field presence = density.clone();
  smooth(presence);
  const float densest = std::max(peak(presence, Region(presence.samples())), 1e-12F);
  for_each_cell(presence.samples(), [&](ivec3 cell) { presence[cell] /= densest; });
  return presence;
}

}  // namespace

void Tracker::advance(const FlowFrame& coarse, Judge suits) {
  const int frame = coarse.number;
  const auto size = static_cast<float>(options_.patch);
  const Field presence = presence_of(coarse.density);
  const Box near_domain = presence.samples().grown(ivec3(1));
  Step& step = steps_.emplace_back(Step{large_motions(coarse.velocity, size / Cage::cells),
                                        {coarse.solids.begin(), coarse.solids.end()}});

  std::erase_if(living_,
                [&](const TrackedPatch& patch) { return frame - options_.fade >= patch.retired; });
  parallel_for(static_cast<int>(living_.size()), 1, [&](int i) {
    TrackedPatch& patch = living_[i];
    move(patch.cage, step, 1);
    if (patch.retired != TrackedPatch::never) {
      patch.weight =
          1 - static_cast<float>(frame - patch.retired) / static_cast<float>(options_.fade);
      return;
    }
    const vec3 centre = patch.cage.centre();
    if (!near_domain.contains(glm::floor(centre)) || interpolate(presence, centre) < kept_above ||
        patch.cage.energy() > options_.deformation * size * size || !suits(patch)) {
      patch.retired = frame;
    }
  });

  std::vector<TrackedPatch> fresh = seed(coarse, presence);
  for (TrackedPatch& patch : fresh) patch.id = next_id_++;
  parallel_for(static_cast<int>(fresh.size()), 1, [&](int i) {
    if (!suits(fresh[i])) fresh[i].retired = frame;
  });
  living_.insert(living_.end(), fresh.begin(), fresh.end());
  step.patches = living_;
  anticipate(std::move(fresh));
}

std::vector<TrackedPatch> Tracker::take() {
  std::vector<TrackedPatch> patches = std::move(steps_.front().patches);
  steps_.pop_front();
  return patches;
}

void Tracker::move(Cage& cage, const Step& step, float sign) const {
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
  // Eq. 7 has no say on size, and a smaller cage has less energy: each step would shrink it.
  cage.restore_size(static_cast<float>(options_.patch));
}

std::vector<TrackedPatch> Tracker::seed(const FlowFrame& coarse, const Field& presence) const {
  const Grid& grid = presence.grid();
  const vec3 axes(grid.each_axis(1));
  const float radius = static_cast<float>(options_.patch) / 2;
  Field coverage(grid);  // w_s
  const auto cover = [&](vec3 centre) {
    const Box near = box_at(glm::floor(centre)).grown(grid.each_axis(options_.patch / 2 + 1));
    for_each_cell(near.clipped(grid.cells()), [&](ivec3 cell) {
      coverage[cell] += patch_kernel(glm::distance(position_of(cell), centre) / radius);
    });
  };
  for (const TrackedPatch& patch : living_) {
    if (patch.retired == TrackedPatch::never) cover(patch.cage.centre());
  }

  Random random(seed_, coarse.number);
  std::vector<TrackedPatch> fresh;
  for_each_cell({ivec3(0), ivec3(glm::ceil(vec3(grid.size()) / radius))}, [&](ivec3 site) {
    vec3 jitter(0);
    for (int axis = 0; axis < grid.dim(); ++axis) jitter[axis] = random.share();
    const vec3 centre = glm::mix(vec3(0.5F), (vec3(site) + jitter) * radius, axes);
    if (!grid.cells().contains(centre) || interpolate(presence, centre) < seeded_above ||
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
      move(patches[i].cage, *later, -1);
      patches[i].weight = 1 - static_cast<float>(back) / static_cast<float>(options_.fade);
    });
    std::vector<TrackedPatch>& earlier = (later - 1)->patches;
    earlier.insert(earlier.end(), patches.begin(), patches.end());
  }
}

}  // namespace billow
