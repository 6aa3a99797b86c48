#pragma once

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

/// The adaptive search of §6. Tries `start`, then the points of `window` a multiple of `step` from
/// it, then the neighbours of the best so far at half that step, and so on down to one cell. A step
/// of 1 is the exhaustive search. Of equal energies the first wins, so a still patch stays put.
///
/// `energy(point, limit)` may return early with any value of at least `limit`.
template <class Energy>
ivec3 adaptive_search(const Box& window, ivec3 start, int step, const Energy& energy) {
  ivec3 best = start;
  float least = energy(start, no_limit);
  const auto try_around = [&](const ivec3 centre, const Box& range) {
    const ivec3 first = centre - (centre - range.lo) / step * step;
    for (int z = first.z; z < range.hi.z; z += step) {
      for (int y = first.y; y < range.hi.y; y += step) {
        for (int x = first.x; x < range.hi.x; x += step) {
          const ivec3 point(x, y, z);
          if (point == centre) continue;
          if (const float found = energy(point, least); found < least) {
            least = found;
            best = point;
          }
        }
      }
    }
  };
  try_around(start, window);
  while (step > 1) {
    step = (step + 1) / 2;
    try_around(best, box_at(best).grown(ivec3(step)).clipped(window));
  }
  return best;
}

}  // namespace billow
