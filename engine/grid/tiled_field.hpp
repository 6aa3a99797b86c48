#pragma once

#include <memory>
#include <vector>

#include "grid/region.hpp"

namespace billow {

inline constexpr int tile_side = 8;
constexpr int tile_volume(int dim) { return tile_side * tile_side * (dim == 3 ? tile_side : 1); }

/// The values of one tile, with x fastest. In 2D only the first plane of them is used.
struct alignas(64) TileValues : std::array<float, tile_volume(3)> {};

/// Returns the place in `TileValues` of a cell that is `offset` from the tile's first.
inline int place_in_tile(ivec3 offset) {
  return offset.x + tile_side * (offset.y + tile_side * offset.z);
}

/// Calls `visit` for each of `tiles`, in parallel.
void for_each_tile(std::span<const ivec3> tiles, FunctionRef<void(ivec3)> visit);

/// Values on the cells of a grid, of which only the tiles that are not all zeros take memory.
/// Copies share their values, so it is filled first and only read after that.
class TiledField {
 public:
  TiledField() = default;
  explicit TiledField(const Grid& grid);

  const Grid& grid() const { return grid_; }
  Box tiles() const { return {ivec3(0), (grid_.size() + tile_side - 1) / tile_side}; }
  /// Where its first cell lies in a larger grid. Only `unpack` and `erase_from` heed that.
  ivec3 origin() const { return origin_; }
  void shift(ivec3 offset) { origin_ += offset; }

  /// Returns the values of a tile, or null if they are all zeros.
  const float* find(ivec3 tile) const { return (*table_)[index(tile)].get(); }
  void read(ivec3 tile, TileValues& out) const;
  /// Lists the tiles that are not all zeros.
  std::vector<ivec3> stored_tiles() const;
  /// Threads may set different tiles at the same time.
  void set(ivec3 tile, const TileValues& values);

  /// Reads one row of cells, as a `RowReader` does.
  Span read_row(ivec3 row, float* out) const;
  /// These two write its values, or zeros, into those cells of `field` that it has a tile for.
  void unpack(Field& field) const { write_to(field, /*as_zeros=*/false); }
  void erase_from(Field& field) const { write_to(field, /*as_zeros=*/true); }

  std::size_t bytes() const;
  void archive(Archive& archive);

 private:
  using Tile = std::unique_ptr<float[]>;  // NOLINT(*-avoid-c-arrays): it is smaller than a vector.

  Index index(ivec3 tile) const {
    const ivec3 counts = tiles().hi;
    return tile.x + counts.x * (tile.y + Index{counts.y} * tile.z);
  }
  Tile new_tile() const;
  void write_to(Field& field, bool as_zeros) const;

  Grid grid_;
  ivec3 origin_{0};
  std::shared_ptr<std::vector<Tile>> table_ = std::make_shared<std::vector<Tile>>();
};

}  // namespace billow
