#include "grid/cubic.hpp"

#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "grid/cubic.cpp"
#include <hwy/foreach_target.h>

#include "grid/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace billow::HWY_NAMESPACE {
namespace {

void find_stencils(int cells, const TileValues& places, const TileValues* blurs, int axis,
                   CubicSamples& samples) {
  const Vec last = splat(static_cast<float>(cells - 1));
  const Vec last_base = splat(static_cast<float>(std::max(cells - 2, 0)));
  const Vec half = splat(0.5F);
  for (int i = 0; i < samples.count; i += lanes) {
    const Vec place = hn::Clamp(trimmed(load(&places[i]), samples.count - i), zero(), last);
    const Vec base = hn::Min(hn::Floor(place), last_base);
    const Vec t = place - base;
    const Vec s = splat(1) - t;
    std::array<Vec, 4> w{hn::Neg(half * t * s * s), s + t * s * (splat(1) - splat(1.5F) * t),
                         t + t * s * (splat(1) - splat(1.5F) * s), hn::Neg(half * s * t * t)};
    if (blurs != nullptr) {
      // The B-spline exceeds Catmull-Rom by a sixth of the second differences, smoothly blended.
      const Vec sixth = load(&(*blurs)[i]) * splat(1.0F / 6);
      const Vec upper = sixth * t * t * (splat(3) - t - t);
      const Vec lower = sixth - upper;
      w = {w[0] + lower, w[1] + upper - lower - lower, w[2] + lower - upper - upper, w[3] + upper};
    }
    // Beyond the grid its last cells repeat, so they take over the weights.
    const Vec before = hn::IfThenElseZero(base == zero(), w[0]);
    const Vec after = hn::IfThenElseZero(base == last_base, w[3]);
    w = {w[0] - before, w[1] + before, w[2] + after, w[3] - after};
    for (int k = 0; k < 4; ++k) hn::Store(w[k], Floats{}, &samples.weights[axis][k][i]);
    hn::Store(hn::ConvertTo(Ints{}, base - splat(1)), Ints{}, &samples.firsts[axis][i]);
  }
}

/// For each point, the four columns of its stencil along x, each reduced along the other axes.
struct Columns {
  using Four = std::array<float, Index{4} * tile_volume(3)>;
  alignas(64) Four sums;
  alignas(64) Four least;
  alignas(64) Four most;
};

/// Values that are `strides` apart, of which the first is that of cell `origin`.
struct Source {
  const float* values;
  Strides strides;
  ivec3 origin;
};

/// A row of a stencil is one short vector, so no gather is needed.
template <int D, bool Clamps>
void reduce_columns(const CubicSamples& samples, int begin, int end, const Source source,
                    Columns& columns) {
  const hn::CappedTag<float, 4> row;
  const auto& [firsts, weights] = std::tie(samples.firsts, samples.weights);
  for (int i = begin; i < end; ++i) {
    const float* first = source.values;
    for (int a = 0; a < D; ++a)
      first += (firsts[a][i] - source.origin[a]) * (a == 0 ? 1 : source.strides[a]);
    for (int x = 0; x < 4; x += static_cast<int>(hn::Lanes(row))) {
      auto sum = hn::Zero(row);
      auto least = hn::LoadU(row, first + x);
      auto most = least;
      for (int z = 0; z < (D == 3 ? 4 : 1); ++z) {
        std::array<decltype(sum), 4> v;
        for (int y = 0; y < 4; ++y)
          v[y] = hn::LoadU(row, first + x + y * source.strides[1] + z * source.strides[2]);
        auto plane = v[0] * hn::Set(row, weights[1][0][i]);
        for (int y = 1; y < 4; ++y) plane = hn::MulAdd(v[y], hn::Set(row, weights[1][y][i]), plane);
        sum = D == 3 ? hn::MulAdd(plane, hn::Set(row, weights[2][z][i]), sum) : plane;
        if constexpr (Clamps) {
          least = hn::Min(least, hn::Min(hn::Min(v[0], v[1]), hn::Min(v[2], v[3])));
          most = hn::Max(most, hn::Max(hn::Max(v[0], v[1]), hn::Max(v[2], v[3])));
        }
      }
      hn::Store(sum, row, &columns.sums[4 * i + x]);
      if constexpr (Clamps) {
        hn::Store(least, row, &columns.least[4 * i + x]);
        hn::Store(most, row, &columns.most[4 * i + x]);
      }
    }
  }
}

HWY_INLINE std::array<Vec, 4> columns_at(const Columns::Four& values, int i) {
  std::array<Vec, 4> v;
  hn::LoadInterleaved4(Floats{}, &values[Index{4} * i], v[0], v[1], v[2], v[3]);
  return v;
}

template <bool Clamps>
void join_columns(const CubicSamples& samples, const Columns& columns, TileValues& out) {
  for (int i = 0; i < samples.count; i += lanes) {
    const std::array<Vec, 4> sums = columns_at(columns.sums, i);
    Vec value = zero();
    for (int x = 0; x < 4; ++x) value = hn::MulAdd(sums[x], load(&samples.weights[0][x][i]), value);
    if constexpr (Clamps) {
      const auto [a, b, c, d] = columns_at(columns.least, i);
      const auto [e, f, g, h] = columns_at(columns.most, i);
      value = hn::Clamp(value, hn::Min(hn::Min(a, b), hn::Min(c, d)),
                        hn::Max(hn::Max(e, f), hn::Max(g, h)));
    }
    hn::Store(value, Floats{}, &out[i]);
  }
}

void read_dense(const CubicSamples& samples, const Field& field, TileValues& out) {
  Columns columns;
  (samples.dim == 2 ? reduce_columns<2, false>
                    : reduce_columns<3, false>)(samples, 0, samples.count,
                                                {field.data(), field.grid().strides(), ivec3(0)},
                                                columns);
  join_columns<false>(samples, columns, out);
}

/// Returns the box of the stencils of some points, widened to whole tiles along x.
Box block_around(const CubicSamples& samples, int begin, int end) {
  Box box = box_at(ivec3(0));
  for (int a = 0; a < samples.dim; ++a) {
    int least = samples.firsts[a][begin];
    int most = least;
    for (int i = begin; i < end; ++i) {
      least = std::min(least, samples.firsts[a][i]);
      most = std::max(most, samples.firsts[a][i]);
    }
    box.lo[a] = least;
    box.hi[a] = most + 4;
  }
  box.lo.x = (box.lo.x + tile_side) / tile_side * tile_side - tile_side;
  box.hi.x = (box.hi.x + tile_side - 1) / tile_side * tile_side;
  return box;
}

/// Copies the part of a tile that lies in such a box, or zeros if `values` is null.
HWY_INLINE void copy_tile(const float* values, ivec3 tile, const Box& box, float* block) {
  static constexpr TileValues zeros{};
  const ivec3 corner = tile * tile_side;
  const Box part = Box{corner, corner + tile_side}.clipped(box);
  const ivec3 size = box.size();
  const ivec3 first = part.lo - box.lo;
  const float* from = (values != nullptr ? values : zeros.data()) + place_in_tile(part.lo - corner);
  for (int z = 0, planes = part.size().z, rows = part.size().y; z < planes; ++z) {
    float* to = block + first.x + Index{size.x} * (first.y + size.y * (first.z + z));
    for (Index y = 0; y < rows; ++y)
      std::memcpy(to + y * size.x, from + (Index{z} * tile_side + y) * tile_side,
                  tile_side * sizeof(float));
  }
}

/// Copies the cells of such a box to `block`. Returns false, and writes nothing, if all are zeros.
bool copy_block(const TiledField& field, const Box& box, float* block) {
  // A box may begin one tile before the grid.
  const Box tiles{(box.lo + tile_side) / tile_side - 1, (box.hi - 1) / tile_side + 1};
  const Box stored = field.tiles();
  const auto each_tile = [&](const auto& visit) HWY_ATTR {
    for (ivec3 tile = tiles.lo; tile.z < tiles.hi.z; ++tile.z) {
      for (tile.y = tiles.lo.y; tile.y < tiles.hi.y; ++tile.y) {
        for (tile.x = tiles.lo.x; tile.x < tiles.hi.x; ++tile.x)
          visit(tile, stored.contains(tile) ? field.find(tile) : nullptr);
      }
    }
  };
  bool has_any = false;
  each_tile([&](ivec3, const float* values) HWY_ATTR { has_any |= values != nullptr; });
  if (has_any)
    each_tile([&](ivec3 tile, const float* values)
                  HWY_ATTR { copy_tile(values, tile, box, block); });
  return has_any;
}

/// Most stencils lie across several tiles. So the tiles near the points are first copied into one
/// small block, and points that lie too far apart for that are split into groups.
void reduce_tiled_columns(const CubicSamples& samples, int begin, int end, const TiledField& field,
                          Columns& columns) {
  constexpr int largest_block = 1 << 14;
  const Box box = block_around(samples, begin, end);
  if (box.volume() > largest_block) {
    reduce_tiled_columns(samples, begin, (begin + end) / 2, field, columns);
    reduce_tiled_columns(samples, (begin + end) / 2, end, field, columns);
    return;
  }
  thread_local std::vector<float> block(largest_block);
  if (!copy_block(field, box, block.data())) {
    for (Columns::Four* values : {&columns.sums, &columns.least, &columns.most})
      std::fill(values->begin() + Index{4} * begin, values->begin() + Index{4} * end, 0.0F);
    return;
  }
  const Source source{block.data(), {1, box.size().x, Index{box.size().x} * box.size().y}, box.lo};
  (samples.dim == 2 ? reduce_columns<2, true> : reduce_columns<3, true>)(samples, begin, end,
                                                                         source, columns);
}

void read_tiled(const CubicSamples& samples, const TiledField& field, TileValues& out) {
  Columns columns;
  reduce_tiled_columns(samples, 0, samples.count, field, columns);
  join_columns<true>(samples, columns, out);
}

}  // namespace
}  // namespace billow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace billow {

HWY_EXPORT(find_stencils);
HWY_EXPORT(read_dense);
HWY_EXPORT(read_tiled);

CubicSamples::CubicSamples(const Grid& grid, int points, const std::array<TileValues, 3>& places,
                           const std::array<TileValues, 3>* blurs)
    : dim(grid.dim()), count(points) {
  const auto kernel = HWY_DYNAMIC_DISPATCH(find_stencils);
  for (int a = 0; a < dim; ++a)
    kernel(grid.size()[a], places[a], blurs != nullptr ? &(*blurs)[a] : nullptr, a, *this);
}

void CubicSamples::read(const Field& field, TileValues& out) const {
  HWY_DYNAMIC_DISPATCH(read_dense)(*this, field, out);
}

void CubicSamples::read(const TiledField& field, TileValues& out) const {
  HWY_DYNAMIC_DISPATCH(read_tiled)(*this, field, out);
}

}  // namespace billow
#endif
