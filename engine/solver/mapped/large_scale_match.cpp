#include "solver/mapped/large_scale_match.hpp"

#include <cmath>
#include <numeric>

#include "grid/filter.hpp"

namespace billow {
namespace {

/// A value may double or vanish, but never leaves the range.
float room_above(float value, float most) {
  return std::max(std::min(std::abs(value), most - value), 0.0F);
}
float room_below(float value, float least) { return room_above(-value, -least); }

Grid blocks_of(const Grid& result, int block) {
  return {result.dim(), (result.size() + tile_side - 1) / tile_side * (tile_side / block)};
}

}  // namespace

LargeScaleMatch::LargeScaleMatch(const Grid& result, int ratio, ValueRange range)
    : range_(range),
      block_(ratio > 2 ? tile_side : tile_side / 2),
      upsampler_(blocks_of(result, block_), block_, TileUpsampler::Spline::b_spline),
      missing_(blocks_of(result, block_)),
      room_up_(missing_.grid()),
      room_down_(missing_.grid()),
      gain_(missing_.grid()),
      mixture_(missing_.grid()) {}

void LargeScaleMatch::store_means(ivec3 tile, const TileValues& values, Field& means) const {
  const Grid& grid = means.grid();
  const int blocks = tile_side / block_;
  const Box rows{ivec3(0), grid.each_axis(block_, 1)};
  const auto cells = static_cast<float>(rows.volume());
  for_each_row({ivec3(0), grid.each_axis(blocks, 1)}, [&](ivec3 first) {
    std::array<float, tile_side> sums{};
    for_each_row(rows.shifted(first * block_), [&](ivec3 start) {
      const float* row = &values[place_in_tile(start)];
      for (int x = 0; x < tile_side; ++x) sums[x] += row[x];
    });
    for (int x = 0; x < blocks; ++x) {
      const float* part = &sums[Index{x} * block_];
      means[tile * blocks + first + x * unit(0)] =
          std::accumulate(part, part + block_, 0.0F) / cells;
    }
  });
}

void LargeScaleMatch::compare(ivec3 tile, const TileValues& sharp, const TileValues& soft) {
  const int count = tile_volume(missing_.grid().dim());
  const auto store = [&](Field& means, const auto value_at) {
    TileValues values;
    for (int i = 0; i < count; ++i) values[i] = value_at(i);
    store_means(tile, values, means);
  };
  store(missing_, [&](int i) { return soft[i] - sharp[i]; });
  store(room_up_, [&, most = range_.most](int i) { return room_above(sharp[i], most); });
  store(room_down_, [&, least = range_.least](int i) { return room_below(sharp[i], least); });
}

void LargeScaleMatch::solve() {
  // A block's gain is going to be spread by a spline. With its means gathered just as widely, the
  // gains together add what is missing and no more.
  constexpr float variance = 1.0F / 3 + 1.0F / 12;  // These are the spline's and the block's.
  for (Field* means : {&missing_, &room_up_, &room_down_}) smooth(*means, 2 * variance);

  // Less than this is the soft scalar's halo, which is blur and not to be copied.
  constexpr float halo_share = 0.02F;
  const float halo = halo_share * range_.peak() + 1e-30F;
  for_each_cell(Region(gain_.samples()), [&](ivec3 block) {
    const float missing = missing_[block];
    if (missing == 0) return;
    const float room = missing > 0 ? room_up_[block] : room_down_[block];
    const float made_up = std::min(std::abs(missing), room);
    const float rest = std::abs(missing) - made_up;
    gain_[block] = std::copysign(room > 0 ? made_up / room : 1, missing);
    mixture_[block] = rest / std::abs(missing) * glm::smoothstep(halo / 2, 2 * halo, rest);
  });
}

void LargeScaleMatch::apply(ivec3 tile, FunctionRef<void(TileValues&)> read_soft,
                            TileValues& sharp) const {
  const int count = tile_volume(gain_.grid().dim());
  const auto [least, most] = range_;
  TileValues gains;
  upsampler_.read(gain_, tile, gains);
  TileValues changes;
  for (int i = 0; i < count; ++i) {
    const float up = room_above(sharp[i], most);
    const float down = room_below(sharp[i], least);
    changes[i] = gains[i] * (gains[i] > 0 ? up : down);
  }
  if (TileValues mixtures; upsampler_.read(mixture_, tile, mixtures)) {
    TileValues soft;
    read_soft(soft);
    for (int i = 0; i < count; ++i) changes[i] += mixtures[i] * (soft[i] - sharp[i]);
  }
  for (int i = 0; i < count; ++i) sharp[i] = std::min(std::max(sharp[i] + changes[i], least), most);
}

}  // namespace billow
