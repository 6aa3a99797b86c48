// Pixels look for patches, as in Kwatra et al. 2005.

#include <algorithm>
#include <limits>

#include "appearance/pairing.hpp"

namespace billow {
namespace {

constexpr float any_distance = std::numeric_limits<float>::max();

int any_of(const std::vector<int>& items, Random& random) {
  return items[random.below(static_cast<int>(items.size()))];
}

/// One sweep over a run of the pixels of a segment. It reads and writes no others.
class ForwardSearch {
 public:
  ForwardSearch(const Pairing& pairing, const Pairing::Segment& segment,
                std::span<const int> pixels, bool uniform, Assignment& assignment,
                std::vector<float>& distances)
      : pairing_(pairing),
        segment_(segment),
        pixels_(pixels),
        uniform_(uniform),
        assignment_(assignment),
        distances_(distances),
        most_uses_((segment.pixels.size() - 1) / segment.patches.size() + 1) {
    if (!uniform) return;
    slots_.resize(pairing.atlas.patches);
    for (std::size_t i = 0; i < segment.patches.size(); ++i)
      slots_[segment.patches[i]] = static_cast<int>(i);
    uses_.resize(segment.patches.size());
    users_.resize(segment.patches.size() * most_uses_);
    for (const int pixel : pixels)
      users_[slots_[assignment[pixel]] * most_uses_ + uses_[slots_[assignment[pixel]]]++] = pixel;
  }

  /// `others` is the assignment before the sweep, for neighbours outside the run.
  void sweep(bool backwards, const Assignment& others, Random& random) {
    const Sheet& target = pairing_.target;
    const Atlas& atlas = pairing_.atlas;
    const int sign = backwards ? -1 : 1;
    for (std::size_t i = 0; i < pixels_.size(); ++i) {
      if (i % 4096 == 0) throw_if_stopped();
      const int pixel = pixels_[backwards ? pixels_.size() - 1 - i : i];
      const int turn = pairing_.turns[pixel];
      for (const glm::ivec2 step : {glm::ivec2(sign, 0), glm::ivec2(0, sign)}) {
        const int neighbour = pixel - target.pixel_at(step);
        const bool is_ours = target.segments[neighbour] == target.segments[pixel] &&
                             neighbour >= pixels_.front() && neighbour <= pixels_.back();
        const int patch = (is_ours ? assignment_ : others)[neighbour];
        if (patch >= 0) consider(pixel, atlas.beside(patch, turn, step), random);
      }
      if (!uniform_) consider(pixel, any_of(segment_.patches, random), random);
      for (int reach = uniform_ ? 1 : 16; reach > 0; reach /= 2) {
        consider(pixel,
                 atlas.beside(
                     assignment_[pixel], 0,
                     glm::ivec2{random.below(2 * reach + 1), random.below(2 * reach + 1)} - reach),
                 random);
      }
    }
  }

 private:
  std::span<int> users_of(int patch) {
    return {&users_[slots_[patch] * most_uses_], uses_[slots_[patch]]};
  }

  void consider(int pixel, int patch, Random& random) {
    const int own = assignment_[pixel];
    if (patch == own || !pairing_.allows(patch, pixel)) return;
    const float distance = pairing_.distance(patch, pixel, distances_[pixel]);
    if (distance >= distances_[pixel] ||
        (uniform_ && !make_room(pixel, patch, distances_[pixel] - distance, random)))
      return;
    assignment_[pixel] = patch;
    distances_[pixel] = distance;
  }

  /// Books `patch` for `pixel`, if it is used less than the pixel's own, or another pixel takes
  /// that one for a loss of less than `gain`.
  bool make_room(int pixel, int patch, float gain, Random& random) {
    constexpr std::size_t most_asked = 3;
    const int own = assignment_[pixel];
    const std::span<int> ours = users_of(own);
    const std::span<int> theirs = users_of(patch);
    if (theirs.size() < ours.size() && pixels_.size() == segment_.pixels.size()) {
      *std::find(ours.begin(), ours.end(), pixel) = ours.back();
      --uses_[slots_[own]];
      ++uses_[slots_[patch]];
      users_of(patch).back() = pixel;
      return true;
    }
    if (theirs.empty()) return false;
    const std::size_t first = random.below(static_cast<int>(theirs.size()));
    for (std::size_t i = 0; i < std::min(theirs.size(), most_asked); ++i) {
      int& partner = theirs[(first + i) % theirs.size()];
      const float distance = pairing_.distance(own, partner, distances_[partner] + gain);
      if (distance >= distances_[partner] + gain) continue;
      assignment_[partner] = own;
      distances_[partner] = distance;
      std::swap(partner, *std::find(ours.begin(), ours.end(), pixel));
      return true;
    }
    return false;
  }

  const Pairing& pairing_;
  const Pairing::Segment& segment_;
  std::span<const int> pixels_;
  bool uniform_;
  Assignment& assignment_;
  std::vector<float>& distances_;
  std::size_t most_uses_;
  std::vector<int> slots_;  ///< By patch: its place in `uses_`.
  std::vector<std::size_t> uses_;
  std::vector<int> users_;
};

}  // namespace

Assignment assign_freely(const Pairing& pairing, std::span<const Assignment> hints,
                         Random& random) {
  Assignment assignment(pairing.target.pixels(), -1);
  for (const Pairing::Segment& segment : pairing.segments) {
    for (const int pixel : segment.pixels) {
      assignment[pixel] = any_of(segment.patches, random);
      float least = any_distance;
      for (const Assignment& hint : hints) {
        const float distance = pairing.allows(hint[pixel], pixel)
                                   ? pairing.distance(hint[pixel], pixel, least)
                                   : least;
        if (distance < least) assignment[pixel] = hint[pixel];
        least = std::min(least, distance);
      }
    }
  }
  return assignment;
}

void improve(const Pairing& pairing, bool uniform, bool backwards, Random& random,
             Assignment& assignment) {
  std::vector<float> distances(assignment.size());
  parallel_for(pairing.target.pixels(), 4096, [&](int pixel) {
    if (assignment[pixel] >= 0)
      distances[pixel] = pairing.distance(assignment[pixel], pixel, any_distance);
  });
  const Assignment before = assignment;
  const std::uint64_t seed = random.bits();
  run_tasks(static_cast<int>(pairing.segments.size()), [&](int i) {
    // Runs work in parallel, as long as each still holds a few users of every patch to trade with.
    const Pairing::Segment& segment = pairing.segments[i];
    const int pixels = static_cast<int>(segment.pixels.size());
    const Chunks runs(pixels, std::max(4 * static_cast<int>(segment.patches.size()), pixels / 8));
    run_tasks(runs.size(), [&](int run) {
      Random own(seed, i * Chunks::most + run);
      const std::span some(&segment.pixels[runs.begin(run)], runs.end(run) - runs.begin(run));
      ForwardSearch(pairing, segment, some, uniform, assignment, distances)
          .sweep(backwards, before, own);
    });
  });
}

}  // namespace billow
