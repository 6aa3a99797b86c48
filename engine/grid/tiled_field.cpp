#include "grid/tiled_field.hpp"

#include <algorithm>
#include <cstring>

#include "grid/calculus.hpp"

namespace billow {

void for_each_tile(std::span<const ivec3> tiles, FunctionRef<void(ivec3)> visit) {
  constexpr int tiles_per_task = 4;
  parallel_for(static_cast<int>(tiles.size()), tiles_per_task, [&](int i) { visit(tiles[i]); });
}

TiledField::TiledField(const Grid& grid) : grid_(grid) { table_->resize(tiles().volume()); }

TiledField::Tile TiledField::new_tile() const { return Tile(new float[tile_volume(grid_.dim())]); }

void TiledField::read(ivec3 tile, TileValues& out) const {
  const int volume = tile_volume(grid_.dim());
  const float* values = find(tile);
  values != nullptr ? std::copy_n(values, volume, out.data()) : std::fill_n(out.data(), volume, 0);
}

std::vector<ivec3> TiledField::stored_tiles() const {
  std::vector<ivec3> stored;
  for_each_cell(tiles(), [&](ivec3 tile) {
    if (find(tile) != nullptr) stored.push_back(tile);
  });
  return stored;
}

void TiledField::set(ivec3 tile, const TileValues& values) {
  const int volume = tile_volume(grid_.dim());
  Tile& stored = (*table_)[index(tile)];
  if (peak(values.data(), volume) == 0) {
    stored.reset();
    return;
  }
  if (!stored) stored = new_tile();
  std::copy_n(values.data(), volume, stored.get());
}

Span TiledField::read_row(ivec3 row, float* out) const {
  const Tile* stored = &(*table_)[index(row / tile_side)];
  const int first = place_in_tile(row % tile_side);
  Span span{row, 0};
  for (int begin = 0; begin < grid_.size().x; begin += tile_side, ++stored) {
    if (!*stored) continue;
    if (span.length == 0) span.start.x = begin;
    const int count = std::min(tile_side, grid_.size().x - begin);
    std::fill(out + span.end(), out + begin, 0.0F);
    const float* values = stored->get() + first;
    if (count == tile_side) {
      std::memcpy(out + begin, values, tile_side * sizeof(float));  // A known size needs no call.
    } else {
      std::copy_n(values, count, out + begin);
    }
    span.length = begin + count - span.start.x;
  }
  return span;
}

void TiledField::write_to(Field& field, bool as_zeros) const {
  const Box shared = grid_.cells().clipped(field.samples().shifted(-origin_));
  const std::vector<ivec3> stored = stored_tiles();
  for_each_tile(stored, [&](ivec3 tile) {
    const float* values = find(tile);
    const ivec3 corner = tile * tile_side;
    const Box cells = Box{corner, corner + tile_side}.clipped(shared);
    for_each_row(cells, [&](ivec3 start) {
      const float* in = values + place_in_tile(start - corner);
      float* out = &field[start + origin_];
      for (int x = 0; x < cells.size().x; ++x) out[x] = as_zeros ? 0 : in[x];
    });
  });
}

std::size_t TiledField::bytes() const {
  const std::size_t stored = table_->size() - std::ranges::count(*table_, Tile());
  return table_->size() * sizeof(Tile) + stored * tile_volume(grid_.dim()) * sizeof(float);
}

void TiledField::archive(Archive& archive) {
  archive(grid_, origin_);
  if (archive.is_loading()) table_ = TiledField(grid_).table_;
  std::vector<std::uint8_t> is_stored;
  for (const Tile& tile : *table_) is_stored.push_back(tile ? 1 : 0);
  archive(is_stored);
  for (std::size_t i = 0; Tile & tile : *table_) {
    if (is_stored.at(i++) == 0) continue;
    if (!tile) tile = new_tile();
    archive.bytes(tile.get(), tile_volume(grid_.dim()) * sizeof(float));
  }
}

}  // namespace billow
