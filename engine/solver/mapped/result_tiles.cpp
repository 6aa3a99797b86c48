#include "solver/mapped/result_tiles.hpp"

#include "grid/tiles.hpp"

namespace billow {

ResultTiles::ResultTiles(const Grid& motion, int ratio)
    : grid_(motion.refined(ratio)),
      ratio_(ratio),
      upsampler_(motion, ratio, TileUpsampler::Spline::b_spline) {}

std::vector<ivec3> ResultTiles::over(const Field& field, const Region& region) const {
  TileMap filled(field.grid(), tile_side / ratio_);
  // Sharp smoke may run a little ahead of the soft, and must not be cut flat at a tile's side.
  constexpr int margin = 1;
  filled.turn_on_above(field, 0, region, margin);
  TileMap result(grid_, tile_side);
  for_each_cell(filled.tiles(), [&](ivec3 tile) {
    if (!filled.is_on(tile)) return;
    const Box cells = filled.cells_of(tile);
    result.turn_on_over({cells.lo * ratio_, cells.hi * ratio_});
  });
  std::vector<ivec3> tiles;
  for_each_cell(result.tiles(), [&](ivec3 tile) {
    if (result.is_on(tile)) tiles.push_back(tile);
  });
  return tiles;
}

}  // namespace billow
