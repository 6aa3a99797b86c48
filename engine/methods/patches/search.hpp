#pragma once

#include <algorithm>
#include <glm/vector_relational.hpp>
#include <limits>

#include "grid/grid.hpp"

namespace billow {

inline constexpr float no_limit = std::numeric_limits<float>::infinity();

/// The offsets by which `patch` can move and lie inside `field`.
inline Box offsets_within(const Box& patch, const Box& field) {
  return {field.lo - patch.lo, field.hi - patch.hi + 1};
}

/// `width` cells on each axis of `grid`, around `centre`.
inline Box box_around(ivec3 centre, int width, const Grid& grid) {
  const ivec3 lo = centre - grid.each_axis(width / 2);
  return {lo, lo + grid.each_axis(width, 1)};
}

/// Up to three points along x, `step` apart. Small patches are compared a triple at a time.
struct Triple {
  ivec3 first;
  int step;
  int count;
};

/// The adaptive search of §6. Tries `start`, then the points of `window` a multiple of `step` from
/// it, then the neighbours of the best so far at half that step, and so on down to one cell. A step
/// of 1 is the exhaustive search. Of equal energies the first wins, so a still patch stays put.
///
/// `energies(triple, best, least)` returns an array of the triple's energies. For `best` itself,
/// and for a point whose energy is no less than `least`, any value of at least `least` will do.
template <class Energies>
ivec3 adaptive_search_by_triples(const Box& window, ivec3 start, int step,
                                 const Energies& energies) {
  ivec3 best = start;
  auto least = energies(Triple{start, step, 1}, start - 1, no_limit)[0];
  const auto try_points = [&](const ivec3 from, const ivec3 end) {
    for (int z = from.z; z < end.z; z += step) {
      for (int y = from.y; y < end.y; y += step) {
        for (int x = from.x; x < end.x; x += 3 * step) {
          const int count =
              1 + static_cast<int>(x + step < end.x) + static_cast<int>(x + 2 * step < end.x);
          const auto found = energies(Triple{{x, y, z}, step, count}, best, least);
          for (int i = 0; i < count; ++i) {
            if (found[i] >= least) continue;
            least = found[i];
            best = {x + i * step, y, z};
          }
        }
      }
    }
  };
  const ivec3 first = start - (start - window.lo) / step * step;
  if (first != start || glm::any(glm::lessThan(start + step, window.hi)))
    try_points(first, window.hi);
  while (step > 1) {
    step = (step + 1) / 2;
    const ivec3 below = best - step;
    try_points(glm::mix(below, best, glm::lessThan(below, window.lo)),
               glm::min(best + step + 1, window.hi));
  }
  return best;
}

/// The same with `energy(point, limit)`, which may return early with any value of at least `limit`.
template <class Energy>
ivec3 adaptive_search(const Box& window, ivec3 start, int step, const Energy& energy) {
  return adaptive_search_by_triples(
      window, start, step, [&](const Triple& triple, ivec3 best, float least) {
        std::array<float, 3> found{};
        for (int i = 0; i < triple.count; ++i) {
          const ivec3 point = triple.first + ivec3(i * triple.step, 0, 0);
          found[i] = point == best ? no_limit : energy(point, least);
          least = std::min(least, found[i]);
        }
        return found;
      });
}

}  // namespace billow
