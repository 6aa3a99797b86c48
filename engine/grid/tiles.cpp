#include "grid/tiles.hpp"

#include <atomic>

namespace billow {
namespace {

bool any_above(const float* values, int count, float threshold) {
  int found = 0;  // No early exit, so that the loop becomes vector code.
  for (int i = 0; i < count; ++i) found |= static_cast<int>(std::abs(values[i]) > threshold);
  return found != 0;
}

}  // namespace

TileMap::TileMap(const Grid& grid, int tile_size)
    : grid_(grid),
      tile_size_(tile_size),
      counts_((grid.size() + tile_size - 1) / tile_size),
      on_(tiles().volume()) {}

Box TileMap::cells_of(ivec3 tile) const {
  return Box{tile * tile_size_, (tile + 1) * tile_size_}.clipped(grid_.cells());
}

Box TileMap::tiles_over(const Box& cells) const {
  const Box inside = cells.clipped(grid_.cells());
  if (inside.empty()) return {};
  return {inside.lo / tile_size_, (inside.hi - 1) / tile_size_ + 1};
}

std::int64_t TileMap::cells_on() const {
  std::int64_t cells = 0;
  for_each_cell(tiles(), [&](ivec3 tile) { cells += is_on(tile) ? cells_of(tile).volume() : 0; });
  return cells;
}

void TileMap::turn_on_over(const Box& cells) {
  for_each_cell(tiles_over(cells), [&](ivec3 tile) { turn_on(tile); });
}

void TileMap::turn_on_all_of(const TileMap& other) {
  std::ranges::transform(on_, other.on_, on_.begin(), std::bit_or<std::uint8_t>{});
}

void TileMap::turn_all_off() { std::fill(on_.begin(), on_.end(), 0); }

void TileMap::turn_on_above(const Field& field, float threshold, const Region& region, int margin) {
  region.for_each([&](const Span& whole) {
    const Span span = whole.clipped(grid_.cells());
    if (span.length == 0 || !any_above(&field[span.start], span.length, threshold)) return;
    const float* row = &field[span.start] - span.start.x;
    const Box run{span.start, span.start + ivec3(span.length, 1, 1)};
    for_each_cell(tiles_over(run.grown(grid_.each_axis(margin))), [&](ivec3 tile) {
      const std::atomic_ref on(on_[index(tile)]);
      if (on.load(std::memory_order_relaxed) != 0) return;
      const int begin = std::max(span.start.x, tile.x * tile_size_ - margin);
      const int end = std::min(span.end(), (tile.x + 1) * tile_size_ + margin);
      if (any_above(row + begin, end - begin, threshold)) on.store(1, std::memory_order_relaxed);
    });
  });
}

void TileMap::cover(ivec3 margin, const Box& within, Region& region) const {
  constexpr int planes_per_slab = 8;
  std::vector<Region> slabs(std::max(within.size().z + planes_per_slab - 1, 0) / planes_per_slab);
  parallel_for(static_cast<int>(slabs.size()), 1, [&](int index) {
    Box slab = within;
    slab.lo.z += index * planes_per_slab;
    slab.hi.z = std::min(slab.lo.z + planes_per_slab, within.hi.z);
    cover_slab(margin, slab, slabs[index]);
  });
  region.clear();
  for (const Region& slab : slabs) region.add(slab);
}

void TileMap::cover_slab(ivec3 margin, const Box& within, Region& region) const {
  // The tiles near a row form a box. Neighbouring rows mostly share that box, and then reuse the
  // same spans.
  Box seen;
  std::size_t first_span = 0;
  std::size_t last_span = 0;
  int next_change = 0;
  for_each_row(within, [&](ivec3 start) {
    Box near = seen;
    if (start.y == within.lo.y || start.y >= next_change) {
      near = tiles_over(Box{start, {within.hi.x, start.y + 1, start.z + 1}}.grown(margin));
      const int lower_end_leaves =
          std::min((near.lo.y + 1) * tile_size_, grid_.size().y) + margin.y;
      next_change = std::min(lower_end_leaves, near.hi.y * tile_size_ - margin.y);
    }
    if (near == seen) {
      for (std::size_t i = first_span; i < last_span; ++i) {
        const Span model = region.spans()[i];
        region.add({{model.start.x, start.y, start.z}, model.length});
      }
      return;
    }
    seen = near;
    first_span = region.spans().size();
    const int count = near.size().x;
    RowBuffer<std::uint8_t> any_on;
    std::fill_n(any_on.data(), count, 0);
    for_each_row(near, [&, count](ivec3 tile) {
      const std::uint8_t* on = &on_[index(tile)];
      for (int i = 0; i < count; ++i) any_on[i] |= on[i];
    });
    Span open{start, 0};
    for (int x = near.lo.x; x < near.hi.x; ++x) {
      if (any_on[x - near.lo.x] == 0) continue;
      const int begin = std::max(x * tile_size_ - margin.x, within.lo.x);
      if (begin > open.end()) {
        if (open.length > 0) region.add(open);
        open.start.x = begin;
      }
      const int end = std::min((x + 1) * tile_size_, grid_.size().x) + margin.x;
      open.length = std::min(end, within.hi.x) - open.start.x;
    }
    if (open.length > 0) region.add(open);
    last_span = region.spans().size();
  });
}

}  // namespace billow
