#include "solver/mapped/sharp_emission.hpp"

#include "grid/filter.hpp"
#include "grid/tiles.hpp"

namespace billow {

SharpEmission::SharpEmission(const ResultTiles& result, const Field& births, const Region& region,
                             ScratchPool pool)
    : result_(result),
      births_(births),
      pool_(std::move(pool)),
      tiles_(result.over(births, region)) {
  const Grid& grid = births.grid();
  TileMap born(grid, 4);
  born.turn_on_above(births, 0, region);
  born.cover(grid.each_axis(2 * extremes_reach), grid.cells(), around_, row_alignment);
}

void SharpEmission::add(const Field& soft, TiledField& sharp) const {
  Scratch<Field> ceiling(pool_, soft.grid(), around_);
  Scratch<Field> floor(pool_, soft.grid(), around_);
  find_extremes_nearby(soft, around_, pool_, floor, ceiling);
  // The new edge is about two of the result's cells wide. A narrower one would show their steps.
  const float half_width = 0.45F / static_cast<float>(result_.ratio());
  for_each_tile(tiles_, [&](ivec3 tile) {
    TileValues softs;
    if (!result_.read(soft, tile, softs)) return;
    TileValues births;
    TileValues ceilings;
    TileValues floors;
    TileValues values;
    result_.read(births_, tile, births);
    result_.read(ceiling, tile, ceilings);
    result_.read(floor, tile, floors);
    sharp.read(tile, values);
    for (int i = 0, count = result_.volume(); i < count; ++i) {
      const float top = std::max(ceilings[i], softs[i]);
      const float bottom = std::min(floors[i], softs[i]);
      const float height = (softs[i] - bottom) / (top - bottom + 1e-30F);
      const float surely = glm::smoothstep(0.0F, 0.5F, births[i]);
      const float newborn =
          surely *
          glm::mix(bottom, top, glm::smoothstep(0.5F - half_width, 0.5F + half_width, height));
      // As in an emitter, a second birth adds nothing. So a reset does not thicken the edge.
      const float old = glm::mix(
          values[i], std::clamp(values[i], std::min(bottom, 0.0F), std::max(top, 0.0F)), surely);
      values[i] = std::abs(newborn) > std::abs(old) ? newborn : old;
    }
    sharp.set(tile, values);
  });
}

}  // namespace billow
