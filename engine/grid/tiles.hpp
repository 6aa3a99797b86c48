#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "grid/field.hpp"
#include "grid/region.hpp"

namespace billow {

/// A lattice of cubic tiles over a grid, each on or off. Tiles at the far edges may be partial.
class TileMap {
 public:
  TileMap() = default;
  TileMap(const Grid& grid, int tile_size);

  const Grid& grid() const { return grid_; }
  int tile_size() const { return tile_size_; }
  Box tiles() const { return {ivec3(0), counts_}; }
  int count() const { return static_cast<int>(on_.size()); }
  int index(ivec3 tile) const { return tile.x + counts_.x * (tile.y + counts_.y * tile.z); }

  Box cells_of(ivec3 tile) const;
  /// The tiles that hold any of `cells`, which may reach outside the grid.
  Box tiles_over(const Box& cells) const;

  bool is_on(ivec3 tile) const { return on_[index(tile)] != 0; }
  /// The number of cells in the tiles that are on.
  std::int64_t cells_on() const;
  void turn_on(ivec3 tile) { on_[index(tile)] = 1; }
  /// Threads may call this at the same time.
  void turn_on_over(const Box& cells);
  /// `other` has the same tiles.
  void turn_on_all_of(const TileMap& other);
  void turn_all_off();

  /// Turns on each tile within `margin` cells of a cell of `region` where `|field| > threshold`.
  void turn_on_above(const Field& field, float threshold, const Region& region, int margin = 0);

  /// Sets `region` to the samples of `within` that lie within `margin` of a tile that is on. Its
  /// spans are then widened to begin and end at multiples of `alignment`. The last faces of the
  /// grid belong to its last tiles.
  void cover(ivec3 margin, const Box& within, Region& region, int alignment = 1) const;

 private:
  /// Returns the range of tiles along `axis` that lie within `margin` of a sample.
  std::pair<int, int> tiles_near(int sample, ivec3 margin, int axis) const;
  Region cover_plane(int first_layer, int end_layer, ivec3 margin, const Box& within,
                     int alignment) const;
  void cover_row(const std::uint8_t* on, int margin, const Box& within, int alignment,
                 std::vector<Span>& spans) const;
  Grid grid_;
  int tile_size_ = 1;
  ivec3 counts_{0};
  std::vector<std::uint8_t> on_;
};

}  // namespace billow
