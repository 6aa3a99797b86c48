// The uniform assignment of §4.1 of Jamriška et al. 2015.

#include <algorithm>
#include <limits>
#include <numeric>

#include "appearance/search_level.hpp"

namespace billow {
namespace {

struct Offer {
  float distance = std::numeric_limits<float>::max();
  int pixel = -1;
  int patch = -1;

  auto operator<=>(const Offer&) const = default;
};

/// Assigns the pixels of one segment, in rounds. In each, every patch that may still be used makes
/// an offer for the nearest free pixel that it can find.
class ReversedSearch {
 public:
  ReversedSearch(const SearchLevel& search, const SearchLevel::Segment& segment,
                 Assignment& assignment)
      : search_(search),
        assignment_(assignment),
        segment_(search.target.segments[segment.pixels.front()]),
        quota_(static_cast<int>(segment.pixels.size() / segment.patches.size())),
        remainder_(static_cast<int>(segment.pixels.size() % segment.patches.size())),
        bidders_(segment.patches),
        free_(segment.pixels),
        uses_(search.atlas.patches),
        last_pixel_(search.atlas.patches, -1) {}

  void run(std::span<const Assignment> hints, Random& random) {
    sort_hints(hints);
    for (bool backwards = false; !free_.empty(); backwards = !backwards) {
      settle(collect_offers(backwards, random.bits()));
      std::erase_if(free_, [&](int pixel) { return assignment_[pixel] >= 0; });
      std::erase_if(bidders_, [&](int patch) { return !may_be_used(patch); });
    }
  }

 private:
  /// Every patch may be used K times, and R of them once more.
  bool may_be_used(int patch) const {
    return uses_[patch] < quota_ || (uses_[patch] == quota_ && remainder_ > 0);
  }

  bool is_free(int pixel) const {
    return pixel >= 0 && pixel < std::ssize(assignment_) &&
           search_.target.segments[pixel] == segment_ && assignment_[pixel] < 0;
  }

  /// Sorts the hints by patch, and each patch's hints by distance.
  void sort_hints(std::span<const Assignment> hints) {
    next_hint_.assign(uses_.size() + 1, 0);
    const auto for_each_hint = [&](const auto& visit) {
      for (const Assignment& hint : hints) {
        for (const int pixel : free_) {
          if (search_.allows(hint[pixel], pixel)) visit(hint[pixel], pixel);
        }
      }
    };
    for_each_hint([&](int patch, int) { ++next_hint_[patch]; });
    std::partial_sum(next_hint_.begin(), next_hint_.end(), next_hint_.begin());
    hints_.resize(next_hint_.back());
    for_each_hint([&](int patch, int pixel) { hints_[--next_hint_[patch]] = {0, pixel, patch}; });
    constexpr int patches_per_task = 256;
    parallel_for(static_cast<int>(bidders_.size()), patches_per_task, [&](int i) {
      const std::span own(hints_.begin() + next_hint_[bidders_[i]],
                          hints_.begin() + next_hint_[bidders_[i] + 1]);
      for (Offer& hint : own)
        hint.distance = search_.distance(hint.patch, hint.pixel, Offer{}.distance);
      std::sort(own.begin(), own.end());
    });
  }

  /// Runs PatchMatch over the free pixels. Runs of patches are searched in parallel, so a good
  /// match propagates at once within a run, and to other runs in the next round.
  std::vector<Offer> collect_offers(bool backwards, std::uint64_t seed) {
    const int count = static_cast<int>(bidders_.size());
    std::vector<Offer> offers(count);
    constexpr int patches_per_run = 1024;
    const Chunks runs(count, patches_per_run);
    fresh_pixel_.resize(last_pixel_.size());
    run_tasks(runs.size(), [&](int run) {
      Random random(seed, run);
      const int first = bidders_[runs.begin(run)];
      const int last = bidders_[runs.end(run) - 1];
      std::copy(&last_pixel_[first], &last_pixel_[last] + 1, &fresh_pixel_[first]);
      const auto pixel_of = [&](int patch) {
        return patch >= first && patch <= last ? fresh_pixel_[patch] : last_pixel_[patch];
      };
      for (int step = 0; step < runs.end(run) - runs.begin(run); ++step) {
        const int i = backwards ? runs.end(run) - 1 - step : runs.begin(run) + step;
        offers[i] = best_offer(bidders_[i], pixel_of, random);
        fresh_pixel_[bidders_[i]] = offers[i].pixel;
      }
    });
    for (const Offer& offer : offers) last_pixel_[offer.patch] = offer.pixel;
    return offers;
  }

  template <class PixelOf>
  Offer best_offer(int patch, const PixelOf& pixel_of, Random& random) {
    Offer best{.patch = patch};
    const auto consider = [&](int pixel) {
      if (pixel == best.pixel || !is_free(pixel)) return;
      if (const float distance = search_.distance(patch, pixel, best.distance);
          distance < best.distance)
        best = {distance, pixel, patch};
    };
    int& hint = next_hint_[patch];
    const auto has_hint = [&] { return hint < std::ssize(hints_) && hints_[hint].patch == patch; };
    while (has_hint() && !is_free(hints_[hint].pixel)) ++hint;
    if (has_hint()) best = hints_[hint];

    const Atlas& atlas = search_.atlas;
    for (const int neighbour :
         {patch - 1, patch + 1, patch - atlas.image.width(), patch + atlas.image.width()}) {
      const int pixel = pixel_of(neighbour);
      if (pixel < 0) continue;
      const auto place = [&, rotation = search_.rotations[pixel]](int of) {
        return atlas.image.place_of(atlas.pixel_of(of, rotation));
      };
      consider(pixel + search_.target.pixel_at(place(patch) - place(neighbour)));
    }
    // A patch that has a hint needs little random search.
    constexpr int random_tries = 4;
    constexpr int max_search_radius = 8;
    for (int tries = has_hint() ? 1 : random_tries; tries > 0; --tries)
      consider(random_element(free_, random));
    for (int radius = has_hint() ? 0 : max_search_radius; radius > 0; radius /= 3)
      consider(best.pixel + search_.target.pixel_at(random_step(radius, random)));
    return best;
  }

  /// Accepts offers in order of distance, so that the best offer for a pixel wins.
  void settle(std::vector<Offer> offers) {
    std::sort(offers.begin(), offers.end());
    for (const Offer& offer : offers) {
      if (assignment_[offer.pixel] >= 0 || !may_be_used(offer.patch)) continue;
      assignment_[offer.pixel] = offer.patch;
      if (++uses_[offer.patch] > quota_) --remainder_;
    }
  }

  const SearchLevel& search_;
  Assignment& assignment_;
  std::uint8_t segment_;
  int quota_;      ///< K, the number of uses that every patch gets.
  int remainder_;  ///< R, the number of patches that may still get one more.
  std::vector<int> bidders_;
  std::vector<int> free_;
  // `uses_`, `last_pixel_`, `fresh_pixel_` and `next_hint_` are indexed by patch.
  std::vector<int> uses_;
  std::vector<int> last_pixel_;
  std::vector<int> fresh_pixel_;
  std::vector<int> next_hint_;
  std::vector<Offer> hints_;
};

}  // namespace

Assignment assign_uniformly(const SearchLevel& search, std::span<const Assignment> hints,
                            Random& random) {
  Assignment assignment(search.target.pixels(), -1);
  const std::uint64_t seed = random.bits();
  run_tasks(static_cast<int>(search.segments.size()), [&](int i) {
    Random own(seed, i);
    ReversedSearch(search, search.segments[i], assignment).run(hints, own);
  });
  return assignment;
}

}  // namespace billow
