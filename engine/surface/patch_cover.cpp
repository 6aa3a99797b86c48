#include "surface/patch_cover.hpp"

#include <numeric>

#include "core/parallel.hpp"

namespace billow {
namespace {

// These are in pixels of a patch. No sample is farther than `patch_gap` from a centre, and of two
// centres that come closer than `patch_crowding` the younger goes.
constexpr float patch_gap = 3;
constexpr float patch_crowding = 1.7F;
constexpr float patch_reach = 5.8F;

bool faces_alike(const Sample& a, const Sample& b) { return glm::dot(a.normal, b.normal) > 0.2F; }

/// Keeps the distance of `position` from the centre, which a plain projection would shorten.
glm::vec2 place_in(const SurfacePatch& patch, const Tangents& tangents, vec3 position,
                   float pixel) {
  const vec3 way = (position - patch.centre.position) / pixel;
  const glm::vec2 flat = tangents.flat(way);
  return flat * std::min(glm::length(way) / (glm::length(flat) + 1e-6F), 1.5F);
}

}  // namespace

PatchCover::PatchCover(const SurfaceState& state, const Locator& locator,
                       std::span<const SurfacePatch> kept, float pixel_size, Random& random)
    : pixel(pixel_size) {
  spread(state, locator, kept, random);
  flatten(state, locator);
}

void PatchCover::spread(const SurfaceState& state, const Locator& locator,
                        std::span<const SurfacePatch> kept, Random& random) {
  const std::vector<Sample>& all = state.surface.samples;
  std::vector<float> gaps(all.size(), patch_gap * pixel);
  nearest_patch.assign(all.size(), {-1});
  const auto add = [&](const SurfacePatch& patch, int its_home) {
    locator.for_each_within(patch.centre.position, patch_gap * pixel, [&](int i) {
      const float distance = glm::distance(all[i].position, patch.centre.position);
      if (distance >= gaps[i] || !faces_alike(all[i], patch.centre)) return;
      gaps[i] = distance;
      nearest_patch[i].index = size();
    });
    home.push_back(its_home);
    patches.push_back(patch);
  };
  for (const SurfacePatch& patch : kept) {
    const std::optional<SurfacePoint> point =
        locator.closest(patch.centre.position, patch.centre.normal);
    if (point && point->mix([&](int i) { return gaps[i]; }) > patch_crowding * pixel)
      add(patch, point->corners.x);
  }
  std::vector<int> order(all.size());
  std::iota(order.begin(), order.end(), 0);
  for (int i = 1; i < std::ssize(order); ++i) std::swap(order[i], order[random.below(i + 1)]);
  for (const int i : order) {
    if (nearest_patch[i].index < 0) add({all[i], state.paints[i].direction}, i);
  }
}

void PatchCover::flatten(const SurfaceState& state, const Locator& locator) {
  const std::vector<Sample>& all = state.surface.samples;
  std::vector<int> patch_at(all.size(), -1);
  for (int index = 0; index < size(); ++index) patch_at[home[index]] = index;
  samples.resize(patches.size());
  neighbours.resize(patches.size());
  parallel_for(size(), 16, [&](int index) {
    const SurfacePatch& patch = patches[index];
    const Tangents tangents(patch.centre.normal, patch.direction);
    locator.for_each_within(patch.centre.position, patch_reach * pixel, [&](int i) {
      if (!faces_alike(all[i], patch.centre)) return;
      const glm::vec2 place = place_in(patch, tangents, all[i].position, pixel);
      if (std::max(std::abs(place.x), std::abs(place.y)) < 5) samples[index].push_back({i, place});
      if (nearest_patch[i].index == index) nearest_patch[i].place = place;
      if (patch_at[i] >= 0 && patch_at[i] != index)
        neighbours[index].push_back(
            {patch_at[i], place_in(patch, tangents, patches[patch_at[i]].centre.position, pixel)});
    });
  });
}

}  // namespace billow
