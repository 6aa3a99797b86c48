#include "methods/patches/patch_distance.hpp"
#include "methods/patches/search.hpp"
#include "methods/transfer/seams/boundary_patches.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "methods/transfer/seams/boundary_search.cpp"
#include <hwy/foreach_target.h>

#include "grid/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace billow::HWY_NAMESPACE {
namespace {

using Shorts = hn::CappedTag<std::int16_t, 16>;
constexpr int short_lanes = static_cast<int>(hn::MaxLanes(Shorts{}));
using Sums = hn::CappedTag<std::int32_t, std::max(short_lanes / 2, 1)>;
using SmallPatch = BasicPatch<std::int16_t>;

using ShortVec = hn::Vec<Shorts>;

/// A patch of the detail, read where it lies.
struct AnyPatch {
  SmallPatch patch;
  int length;
  int rows;
  int planes;
  int row_step;

  HWY_INLINE ShortVec at(int x, int y, int z) const {
    return hn::LoadU(Shorts{}, patch.values + x + y * patch.row + z * patch.plane);
  }
};

/// A patch of the default size, copied into whole vectors. The compiler unrolls its loops.
template <int Length, int Rows, int Planes, int RowStep>
struct FixedPatch {
  static constexpr int length = Length;
  static constexpr int rows = Rows;
  static constexpr int planes = Planes;
  static constexpr int row_step = RowStep;
  static constexpr int per_row = (length + short_lanes - 1) / short_lanes;
  std::array<ShortVec, std::size_t{per_row} * rows * planes> vectors;

  static bool fits(const AnyPatch& patch) {
    return patch.length == length && patch.rows == rows && patch.planes == planes &&
           patch.row_step == row_step;
  }

  explicit FixedPatch(const AnyPatch& from) {
    for (int row = 0; row < rows * planes; row += row_step) {
      for (int i = 0; i < per_row; ++i)
        vectors[row * per_row + i] = from.at(i * short_lanes, row % rows, row / rows);
    }
  }

  HWY_INLINE ShortVec at(int x, int y, int z) const {
    return vectors[x / short_lanes + per_row * (y + rows * z)];
  }
};

/// The distances to three matches at once, which share the loads of `own`. Rows are picked as by
/// `patch_distance`. A patch this small is compared sooner than a branch could abandon it.
template <class Own>
HWY_INLINE std::array<float, 3> distances(const Own& own, const SmallPatch& source,
                                          const std::array<Index, 3> shifts) {
  const int last = (own.length - 1) / short_lanes * short_lanes;
  const ShortVec tail = hn::VecFromMask(Shorts{}, hn::FirstN(Shorts{}, own.length - last));
  std::array<hn::Vec<Sums>, 6> sums;
  sums.fill(hn::Zero(Sums{}));
#pragma GCC unroll 13
  for (int k = 0; k < own.rows * own.planes; k += own.row_step) {
    const int y = k % own.rows;
    const int z = k / own.rows;
    const std::int16_t* row = source.values + y * source.row + z * source.plane;
    for (int x = 0; x <= last; x += short_lanes) {
      const ShortVec values = own.at(x, y, z);
      for (int i = 0; i < 3; ++i) {
        ShortVec difference = values - hn::LoadU(Shorts{}, row + shifts[i] + x);
        if (x == last) difference = hn::And(difference, tail);
        sums[i] =
            hn::ReorderWidenMulAccumulate(Sums{}, difference, difference, sums[i], sums[i + 3]);
      }
    }
  }
  std::array<float, 3> result{};
  for (int i = 0; i < 3; ++i)
    result[i] = static_cast<float>(hn::GetLane(hn::SumOfLanes(Sums{}, sums[i] + sums[i + 3])));
  return result;
}

/// `source` is the patch at offset 0, around which `window` lies.
template <class Own>
[[gnu::flatten]] HWY_NOINLINE ivec3 best_move(const Own& own, const SmallPatch source,
                                              Index components, const Box& window, int step) {
  return adaptive_search_by_triples(
      window, ivec3(0), step, [&](const Triple& triple, ivec3, float) HWY_ATTR {
        const ivec3 move = triple.first;
        const Index shift = move.x * components + move.y * source.row + move.z * source.plane;
        const Index gap = triple.step * components;
        return distances(own, source,
                         {shift, shift + triple.count / 2 * gap, shift + (triple.count - 1) * gap});
      });
}

ivec3 search_patch(const RoundedVorticity& detail, const RoundedVorticity& source, const Box& patch,
                   int row_step, const Box& window, ivec3 start, int step) {
  const auto search = [&](const auto& own) HWY_ATTR {
    const SmallPatch first(source.values(), source.place(patch.lo + start));
    return start + best_move(own, first, source.components(), window.shifted(-start), step);
  };
  const ivec3 size = detail.place(patch.size());
  const AnyPatch own{{detail.values(), detail.place(patch.lo)}, size.x, size.y, size.z, row_step};
  using Square = FixedPatch<5, 5, 1, 1>;
  using Cube = FixedPatch<15, 5, 5, 1>;
  using HalfCube = FixedPatch<15, 5, 5, 2>;
  if (HalfCube::fits(own)) return search(HalfCube(own));
  if (Cube::fits(own)) return search(Cube(own));
  if (Square::fits(own)) return search(Square(own));
  return search(own);
}

}  // namespace
}  // namespace billow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace billow {

HWY_EXPORT(search_patch);

void BoundaryPatches::search(const RoundedVorticity& detail, const RoundedVorticity& source) {
  const int row_step = grid_.dim() == 3 && options_.seam_stride > 1 ? 2 : 1;
  const auto search_one = [&](Entry& entry, int tile) {
    throw_if_stopped();
    const Box patch = shape_.shifted(entry.centre).clipped(detail.edges());
    const Box anywhere = allowed_.empty() ? offsets_within(patch, source.edges()) : allowed_[tile];
    const ivec3 start = anywhere.nearest(entry.offset);
    const Box window = box_around(start, options_.seam_search_range, grid_).clipped(anywhere);
    entry.offset = HWY_DYNAMIC_DISPATCH(search_patch)(detail, source, patch, row_step, window,
                                                      start, options_.search_step);
  };
  // The patches of one tile search the same part of the source, which then stays in cache.
  const int side = options_.narrow_patch;
  const ivec3 tiles = (grid_.size() + side - 1) / side;
  parallel_for(tiles.x * tiles.y * tiles.z, 1, [&](int i) {
    const ivec3 corner = side * ivec3(i % tiles.x, i / tiles.x % tiles.y, i / tiles.x / tiles.y);
    for_each_row(Box{corner, corner + side}.clipped(grid_.cells()), [&](ivec3 start) {
      const int row = grid_.row_of(start);
      for (int k = row_starts_[row];
           k < row_starts_[row + 1] && entries_[k].centre.x < corner.x + side; ++k) {
        if (entries_[k].centre.x >= corner.x) search_one(entries_[k], i);
      }
    });
  });
}

}  // namespace billow
#endif
