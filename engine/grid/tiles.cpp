#include "grid/tiles.hpp"

#include <atomic>

#include "grid/runs.hpp"

namespace billow {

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
  const Box over = tiles_over(cells);
  for_each_row(over, [&](ivec3 first) {
    for (std::uint8_t& flag : std::span(&on_[index(first)], over.size().x)) {
      // Most are on already, and only reading those lets the threads share their cache line.
      const std::atomic_ref on(flag);
      if (on.load(std::memory_order_relaxed) == 0) on.store(1, std::memory_order_relaxed);
    }
  });
}

void TileMap::turn_on_all_of(const TileMap& other) {
  std::ranges::transform(on_, other.on_, on_.begin(), std::bit_or<std::uint8_t>{});
}

void TileMap::turn_all_off() { std::fill(on_.begin(), on_.end(), 0); }

void TileMap::turn_on_above(const Field& field, float threshold, const Region& region, int margin) {
  region.for_each([&](const Span& whole) {
    const Span span = whole.clipped(grid_.cells());
    RunsAbove(&field[span.start], span.length, threshold).for_each([&](int begin, int end) {
      turn_on_over(Box{span.start + begin * unit(0), span.start + ivec3(end, 1, 1)}.grown(
          grid_.each_axis(margin)));
    });
  });
}

void TileMap::cover(ivec3 margin, const Box& within, Region& region, int alignment) const {
  // A plane is near a few layers of tiles, and most planes are near the same ones as the last.
  const auto layers_near = [&](int z) { return tiles_near(z, margin, 2); };
  std::vector<int> firsts;
  for (int z = within.lo.z; z < within.hi.z; ++z) {
    if (z == within.lo.z || layers_near(z) != layers_near(z - 1)) firsts.push_back(z);
  }
  std::vector<Region> planes(firsts.size());
  parallel_for(static_cast<int>(planes.size()), 1, [&](int i) {
    const auto [first, end] = layers_near(firsts[i]);
    planes[i] = cover_plane(first, end, margin, within, alignment);
  });
  firsts.push_back(within.hi.z);
  region.clear();
  for (std::size_t i = 0; i < planes.size(); ++i) {
    for (int z = firsts[i]; z < firsts[i + 1]; ++z) region.add(planes[i], z * unit(2));
  }
}

std::pair<int, int> TileMap::tiles_near(int sample, ivec3 margin, int axis) const {
  const auto tile_of = [&](int cell) {
    return std::clamp(cell, 0, grid_.size()[axis] - 1) / tile_size_;
  };
  return {tile_of(sample - margin[axis]), tile_of(sample + margin[axis]) + 1};
}

Region TileMap::cover_plane(int first_layer, int end_layer, ivec3 margin, const Box& within,
                            int alignment) const {
  const int width = counts_.x;
  std::vector<std::uint8_t> in_layers(static_cast<std::size_t>(width) * counts_.y);
  for (int z = first_layer; z < end_layer; ++z)
    std::transform(in_layers.begin(), in_layers.end(), &on_[index({0, 0, z})], in_layers.begin(),
                   std::bit_or<std::uint8_t>{});

  Region plane;
  std::vector<Span> spans;
  std::pair<int, int> seen;
  for (int y = within.lo.y; y < within.hi.y; ++y) {
    if (const auto near = tiles_near(y, margin, 1); near != seen) {
      seen = near;
      RowBuffer<std::uint8_t> any_on;
      std::fill_n(any_on.data(), width, 0);
      for (int row = near.first; row < near.second; ++row)
        std::transform(any_on.data(), any_on.data() + width, &in_layers[index({0, row, 0})],
                       any_on.data(), std::bit_or<std::uint8_t>{});
      cover_row(any_on.data(), margin.x, within, alignment, spans);
    }
    for (const Span& span : spans) plane.add({{span.start.x, y, 0}, span.length});
  }
  return plane;
}

void TileMap::cover_row(const std::uint8_t* on, int margin, const Box& within, int alignment,
                        std::vector<Span>& spans) const {
  spans.clear();
  for (int x = 0; x < counts_.x; ++x) {
    if (on[x] == 0) continue;
    const int first = x * tile_size_ - margin;
    while (x + 1 < counts_.x && on[x + 1] != 0) ++x;
    const int last = x + 1 < counts_.x ? (x + 1) * tile_size_ - 1 + margin : within.hi.x;
    const int begin = std::max(std::max(first, 0) / alignment * alignment, within.lo.x);
    const int end = std::min((last / alignment + 1) * alignment, within.hi.x);
    if (begin >= end) continue;
    if (spans.empty() || begin > spans.back().end()) spans.push_back({begin * unit(0)});
    spans.back().length = end - spans.back().start.x;
  }
}

}  // namespace billow
