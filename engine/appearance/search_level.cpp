#include "appearance/search_level.hpp"

#include <algorithm>
#include <limits>

namespace billow {

std::optional<int> nearest_class(int wanted, int count, FunctionRef<std::optional<int>(int)> cost) {
  std::optional<int> nearest;
  int least = std::numeric_limits<int>::max();
  for (int other = 0; other < count; ++other) {
    const std::optional<int> extra = cost(other);
    if (!extra || std::abs(other - wanted) + *extra >= least) continue;
    least = std::abs(other - wanted) + *extra;
    nearest = other;
  }
  return nearest;
}

SearchLevel::SearchLevel(const Atlas& its_atlas, SearchImage its_target, int its_patch_size)
    : atlas(its_atlas),
      target(std::move(its_target)),
      patch_size(its_patch_size),
      difference(patch_difference(its_patch_size)),
      coherence(target.pixels()),
      rotations(target.pixels()) {
  std::vector<Segment> all(1 + *std::max_element(target.segments.begin(), target.segments.end()));
  for (int patch = 0; patch < atlas.patches; ++patch) {
    const std::size_t segment = atlas.image.segments[patch];
    all.resize(std::max(all.size(), segment + 1));
    if (segment != SearchImage::no_segment) all[segment].patches.push_back(patch);
  }

  // Each target segment is mapped to the nearest one in the atlas. A change of class is preferred
  // to a change between boundary and interior, and a segment with only a handful of patches is the
  // last resort.
  constexpr int boundary_mismatch_cost = 1000;
  constexpr int too_few_patches_cost = 2000;
  std::vector<std::uint8_t> nearest(all.size());
  for (int wanted = 1; wanted < std::ssize(all); ++wanted) {
    const auto cost = [&](int other) -> std::optional<int> {
      if (all[other].patches.empty()) return std::nullopt;
      return boundary_mismatch_cost * ((other + wanted) % 2) +
             (std::ssize(all[other].patches) < patch_size ? too_few_patches_cost : 0);
    };
    nearest[wanted] =
        static_cast<std::uint8_t>(nearest_class(wanted, static_cast<int>(all.size()), cost)
                                      .value_or(SearchImage::no_segment));
  }
  for (int pixel = 0; pixel < target.pixels(); ++pixel) {
    std::uint8_t& segment = target.segments[pixel];
    segment = nearest[segment];
    if (segment != SearchImage::no_segment) all[segment].pixels.push_back(pixel);
  }
  std::copy_if(std::make_move_iterator(all.begin()), std::make_move_iterator(all.end()),
               std::back_inserter(segments),
               [](const Segment& segment) { return !segment.pixels.empty(); });
}

void vote(const Assignment& assignment, SearchLevel& search) {
  SearchImage& target = search.target;
  const SearchImage& source = search.atlas.image;
  const int patch_radius = search.patch_size / 2;
  // Votes are weighted by the quality of the match, as in Kwatra's robust energy, and by a Gaussian
  // around the centre of the patch.
  constexpr int pixels_per_task = 4096;
  constexpr float falloff_rate = 1.2F;
  std::vector<float> match_weight(assignment.size());
  parallel_for(target.pixels(), pixels_per_task, [&](int pixel) {
    constexpr float distance_offset = 2000;  // This bounds the weight of an exact match.
    if (assignment[pixel] >= 0)
      match_weight[pixel] =
          1 / (distance_offset +
               search.distance(assignment[pixel], pixel, std::numeric_limits<float>::max()));
  });
  std::vector<float> falloff;
  for (int offset = -patch_radius; offset <= patch_radius; ++offset)
    falloff.push_back(std::exp(-falloff_rate * static_cast<float>(offset * offset) /
                               static_cast<float>(patch_radius * patch_radius)));

  const Box all{ivec3(0), {target.width(), target.pixels() / target.width(), 1}};
  for_each_cell(Region(all), [&](ivec3 p) {
    glm::vec4 sum(0);
    float weights = 1e-30F;
    glm::vec2 cover(0);  // x sums over the assigned patches, and y over all positions.
    for_each_cell(box_at(p).grown({patch_radius, patch_radius, 0}).clipped(all), [&](ivec3 centre) {
      const int pixel = target.pixel_at(centre);
      const ivec3 offset = p - centre;
      const float nearness = falloff[offset.x + patch_radius] * falloff[offset.y + patch_radius];
      cover.y += nearness;
      if (assignment[pixel] < 0) return;
      cover.x += nearness;
      const float weight = match_weight[pixel] * nearness;
      sum += weight *
             source.colours[search.atlas.pixel_of(assignment[pixel], search.rotations[pixel]) +
                            source.pixel_at(offset)];
      weights += weight;
    });
    // Pixels that few patches cover fade out. Otherwise the corner of a single patch would leave
    // an opaque speck outside the fluid.
    target.set_colour(target.pixel_at(p),
                      sum / weights * glm::smoothstep(0.2F, 0.8F, cover.x / cover.y));
  });
}

}  // namespace billow
