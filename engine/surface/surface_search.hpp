#pragma once

#include "appearance/search_level.hpp"
#include "surface/patch_resampling.hpp"

namespace billow {

/// Finds the matches of a surface's patches, on one level of the pyramid. It lays the patches out
/// as a column of tiles in a picture, so that they are compared as in the image plane.
class SurfaceSearch {
 public:
  /// The first three arguments must outlive it.
  SurfaceSearch(const Atlas& atlas, PatchCover& cover, std::span<const Past> pasts,
                std::span<const Paint> paints, const AppearanceOptions& options);

  void take_colours(std::span<const Paint> paints);
  /// New surface starts from random patches, since from one colour it would all take the same.
  void start_at_random(Random& random);
  /// Patches are matched in parallel, each against what its neighbours had before.
  void match(std::span<const int> hints, std::uint64_t seed);

 private:
  static int centre_of(int index) { return index * patch_pixels + patch_pixels / 2; }
  bool has_past(int index) const { return pasts_[cover_.home[index]].share > 0.5F; }
  SearchImage blank_tiles(std::span<const Paint> paints, const AppearanceOptions& options) const;
  int random_patch(int index, Random& random) const;
  int in_its_class(int index, int match) const;
  bool is_beside(int a, int b) const;
  int best_match(int index, int hint, std::span<const int> continuations, Random& random) const;

  const Atlas& atlas_;
  PatchCover& cover_;
  std::span<const Past> pasts_;
  SearchLevel search_;
};

}  // namespace billow
