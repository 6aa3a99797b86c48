#pragma once

#include <optional>
#include <span>
#include <vector>

#include "appearance/atlas.hpp"
#include "appearance/difference.hpp"
#include "core/random.hpp"

namespace billow {

/// Returns the one of `count` classes whose distance from `wanted`, plus its `cost`, is least. One
/// that has no cost cannot be used.
std::optional<int> nearest_class(int wanted, int count, FunctionRef<std::optional<int>(int)> cost);

/// These two are the random draws of PatchMatch.
inline int random_element(const std::vector<int>& items, Random& random) {
  return items[random.below(static_cast<int>(items.size()))];
}
inline glm::ivec2 random_step(int radius, Random& random) {
  return glm::ivec2{random.below(2 * radius + 1), random.below(2 * radius + 1)} - radius;
}

/// The nearest-neighbour field: the atlas patch of each target pixel, or -1 for none.
using Assignment = std::vector<int>;

/// One pyramid level of the patch search: a target, an atlas, and the distance between their
/// patches.
struct SearchLevel {
  /// A pixel whose segment the atlas lacks is moved to the nearest one that it has.
  SearchLevel(const Atlas& its_atlas, SearchImage its_target, int its_patch_size);

  /// Returns the patch distance of Eq. 9 of Jamriška et al. 2015. It may return early, with a value
  /// of at least `limit`.
  float distance(int patch, int pixel, float limit) const {
    const int from = atlas.pixel_of(patch, rotations[pixel]);
    const auto between = [&](std::vector<SearchImage::Texel> SearchImage::* frame) {
      return static_cast<float>(difference((atlas.image.*frame)[from].data(), atlas.image.width(),
                                           (target.*frame)[pixel].data(), target.width()));
    };
    const float present = between(&SearchImage::now);
    return present >= limit || coherence[pixel] == 0
               ? present
               : present + coherence[pixel] * between(&SearchImage::before);
  }
  bool allows(int patch, int pixel) const {
    return patch >= 0 && atlas.image.segments[patch] == target.segments[pixel];
  }

  /// The atlas patches and target pixels of one segment, which may only be matched with each other.
  struct Segment {
    std::vector<int> patches;
    std::vector<int> pixels;
  };

  const Atlas& atlas;
  SearchImage target;
  int patch_size;
  PatchDifference difference;
  std::vector<float> coherence;         ///< The temporal weight λ_q of each pixel.
  std::vector<std::uint8_t> rotations;  ///< The rotation of each pixel's patch.
  std::vector<Segment> segments;        ///< Only the segments that have target pixels.
};

/// Computes the reversed nearest-neighbour field of §4.1: patches look for pixels until every pixel
/// is taken. Within a segment, the use counts of patches differ by at most one (Eq. 5). `hints` are
/// tried first.
Assignment assign_uniformly(const SearchLevel& search, std::span<const Assignment> hints,
                            Random& random);

/// Gives each pixel the best of its hints, or a random patch if it has none.
Assignment assign_freely(const SearchLevel& search, std::span<const Assignment> hints,
                         Random& random);

/// Runs one sweep of PatchMatch (Barnes et al. 2009) over the pixels. With `uniform`, usage stays
/// even (Eq. 5): two pixels swap patches if that lowers the sum of their distances.
void patch_match_sweep(const SearchLevel& search, bool uniform, bool backwards, Random& random,
                       Assignment& assignment);

/// Sets each pixel of the target to a weighted mean of the patches that overlap it.
void vote(const Assignment& assignment, SearchLevel& search);

}  // namespace billow
