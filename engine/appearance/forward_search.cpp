// The forward search, in which each target pixel looks for a patch, as in Kwatra et al. 2005.

#include <algorithm>
#include <limits>

#include "appearance/search_level.hpp"

namespace billow {
namespace {

constexpr float unlimited_distance = std::numeric_limits<float>::max();

/// One PatchMatch sweep over a run of a segment's pixels. It writes no pixel outside the run.
class ForwardSearch {
 public:
  ForwardSearch(const SearchLevel& search, const SearchLevel::Segment& segment,
                std::span<const int> pixels, bool uniform, Assignment& assignment,
                std::vector<float>& distances)
      : search_(search),
        segment_(segment),
        pixels_(pixels),
        uniform_(uniform),
        assignment_(assignment),
        distances_(distances),
        most_uses_((segment.pixels.size() - 1) / segment.patches.size() + 1) {
    if (!uniform) return;
    slots_.resize(search.atlas.patches);
    for (std::size_t i = 0; i < segment.patches.size(); ++i)
      slots_[segment.patches[i]] = static_cast<int>(i);
    uses_.resize(segment.patches.size());
    users_.resize(segment.patches.size() * most_uses_);
    for (const int pixel : pixels)
      users_[slots_[assignment[pixel]] * most_uses_ + uses_[slots_[assignment[pixel]]]++] = pixel;
  }

  /// `others` is the assignment before the sweep, for neighbours outside the run.
  void sweep(bool backwards, const Assignment& others, Random& random) {
    const SearchImage& target = search_.target;
    const Atlas& atlas = search_.atlas;
    const int sign = backwards ? -1 : 1;
    constexpr std::size_t pixels_per_stop_check = 4096;
    constexpr int max_search_radius = 16;
    for (std::size_t i = 0; i < pixels_.size(); ++i) {
      if (i % pixels_per_stop_check == 0) throw_if_stopped();
      const int pixel = pixels_[backwards ? pixels_.size() - 1 - i : i];
      const int rotation = search_.rotations[pixel];
      for (const glm::ivec2 step : {glm::ivec2(sign, 0), glm::ivec2(0, sign)}) {
        const int neighbour = pixel - target.pixel_at(step);
        const bool is_ours = target.segments[neighbour] == target.segments[pixel] &&
                             neighbour >= pixels_.front() && neighbour <= pixels_.back();
        const int patch = (is_ours ? assignment_ : others)[neighbour];
        if (patch >= 0) consider(pixel, atlas.neighbour_of(patch, rotation, step), random);
      }
      if (!uniform_) consider(pixel, random_element(segment_.patches, random), random);
      for (int radius = uniform_ ? 1 : max_search_radius; radius > 0; radius /= 2) {
        const glm::ivec2 step = random_step(radius, random);
        consider(pixel, atlas.neighbour_of(assignment_[pixel], 0, step), random);
      }
    }
  }

 private:
  std::span<int> users_of(int patch) {
    return {&users_[slots_[patch] * most_uses_], uses_[slots_[patch]]};
  }

  void consider(int pixel, int patch, Random& random) {
    const int own = assignment_[pixel];
    if (patch == own || !search_.allows(patch, pixel)) return;
    const float distance = search_.distance(patch, pixel, distances_[pixel]);
    if (distance >= distances_[pixel] ||
        (uniform_ && !reserve_patch(pixel, patch, distances_[pixel] - distance, random)))
      return;
    assignment_[pixel] = patch;
    distances_[pixel] = distance;
  }

  /// Reserves `patch` for `pixel` without breaking uniform usage, and returns whether it could.
  /// That works if `patch` is used less than the pixel's current patch, or if one of its users
  /// swaps at a cost below `gain`.
  bool reserve_patch(int pixel, int patch, float gain, Random& random) {
    constexpr std::size_t max_partners = 3;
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
    for (std::size_t i = 0; i < std::min(theirs.size(), max_partners); ++i) {
      int& partner = theirs[(first + i) % theirs.size()];
      const float distance = search_.distance(own, partner, distances_[partner] + gain);
      if (distance >= distances_[partner] + gain) continue;
      assignment_[partner] = own;
      distances_[partner] = distance;
      std::swap(partner, *std::find(ours.begin(), ours.end(), pixel));
      return true;
    }
    return false;
  }

  const SearchLevel& search_;
  const SearchLevel::Segment& segment_;
  std::span<const int> pixels_;
  bool uniform_;
  Assignment& assignment_;
  std::vector<float>& distances_;
  std::size_t most_uses_;
  std::vector<int> slots_;  ///< Each patch's index in `uses_`.
  std::vector<std::size_t> uses_;
  std::vector<int> users_;
};

}  // namespace

Assignment assign_freely(const SearchLevel& search, std::span<const Assignment> hints,
                         Random& random) {
  Assignment assignment(search.target.pixels(), -1);
  for (const SearchLevel::Segment& segment : search.segments) {
    for (const int pixel : segment.pixels) {
      assignment[pixel] = random_element(segment.patches, random);
      float least = unlimited_distance;
      for (const Assignment& hint : hints) {
        const float distance =
            search.allows(hint[pixel], pixel) ? search.distance(hint[pixel], pixel, least) : least;
        if (distance < least) assignment[pixel] = hint[pixel];
        least = std::min(least, distance);
      }
    }
  }
  return assignment;
}

void patch_match_sweep(const SearchLevel& search, bool uniform, bool backwards, Random& random,
                       Assignment& assignment) {
  std::vector<float> distances(assignment.size());
  constexpr int pixels_per_task = 4096;
  parallel_for(search.target.pixels(), pixels_per_task, [&](int pixel) {
    if (assignment[pixel] >= 0)
      distances[pixel] = search.distance(assignment[pixel], pixel, unlimited_distance);
  });
  const Assignment before = assignment;
  const std::uint64_t seed = random.bits();
  run_tasks(static_cast<int>(search.segments.size()), [&](int i) {
    // Runs are searched in parallel. Each must hold a few users of every patch, to swap with.
    const SearchLevel::Segment& segment = search.segments[i];
    const int pixels = static_cast<int>(segment.pixels.size());
    constexpr int min_users_per_patch = 4;
    constexpr int max_runs = 8;
    const Chunks runs(pixels,
                      std::max(min_users_per_patch * static_cast<int>(segment.patches.size()),
                               pixels / max_runs));
    run_tasks(runs.size(), [&](int run) {
      Random own(seed, i * Chunks::most + run);
      const std::span some(&segment.pixels[runs.begin(run)], runs.end(run) - runs.begin(run));
      ForwardSearch(search, segment, some, uniform, assignment, distances)
          .sweep(backwards, before, own);
    });
  });
}

}  // namespace billow
