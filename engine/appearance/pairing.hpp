#pragma once

#include <span>
#include <vector>

#include "appearance/atlas.hpp"
#include "appearance/difference.hpp"
#include "core/random.hpp"

namespace billow {

/// For each pixel of the target, the patch of the atlas that it takes; -1 for none.
using Assignment = std::vector<int>;

/// A target and an atlas of one level, and the distance between their patches.
struct Pairing {
  /// A pixel whose segment the atlas lacks is moved to the nearest one that it has.
  Pairing(const Atlas& its_atlas, Sheet its_target, int its_patch);

  /// Eq. 9 of Jamriška et al. 2015. It may give up, with a value of at least `limit`, once it is
  /// there.
  float distance(int patch, int pixel, float limit) const {
    const int from = atlas.pixel_of(patch, turns[pixel]);
    const auto between = [&](std::vector<Sheet::Texel> Sheet::* frame) {
      return static_cast<float>(difference((atlas.sheet.*frame)[from].data(), atlas.sheet.width(),
                                           (target.*frame)[pixel].data(), target.width()));
    };
    const float present = between(&Sheet::now);
    return present >= limit || coherence[pixel] == 0
               ? present
               : present + coherence[pixel] * between(&Sheet::before);
  }
  bool allows(int patch, int pixel) const {
    return patch >= 0 && atlas.sheet.segments[patch] == target.segments[pixel];
  }

  /// The patches and the pixels that belong together.
  struct Segment {
    std::vector<int> patches;
    std::vector<int> pixels;
  };

  const Atlas& atlas;
  Sheet target;
  int patch_size;
  PatchDifference difference;
  std::vector<float> coherence;     ///< λ_q, by pixel.
  std::vector<std::uint8_t> turns;  ///< By pixel.
  std::vector<Segment> segments;    ///< Those that have pixels.
};

/// The reversed nearest-neighbour field of §4.1: patches look for pixels until every pixel is
/// taken, and within a segment no patch is used twice more than another (Eq. 5). `hints` are tried
/// first.
Assignment assign_uniformly(const Pairing& pairing, std::span<const Assignment> hints,
                            Random& random);

/// Each pixel takes the best of its hints, or else any patch.
Assignment assign_freely(const Pairing& pairing, std::span<const Assignment> hints, Random& random);

/// One sweep of PatchMatch (Barnes et al. 2009) over the pixels. If `uniform`, a pixel only gets a
/// better patch in a way that keeps Eq. 5: by a trade with a pixel that has it, if both gain in
/// sum.
void improve(const Pairing& pairing, bool uniform, bool backwards, Random& random,
             Assignment& assignment);

/// Sets each pixel of the target to a weighted mean of what the patches over it say.
void vote(const Assignment& assignment, Pairing& pairing);

}  // namespace billow
