#include "solver/mapped/sharp_obstacles.hpp"

namespace billow {

SharpObstacles::SharpObstacles(const ResultTiles& result, std::span<const Solid> solids,
                               const Region& blocked, const ScratchPool& pool)
    : result_(result), solids_(solids) {
  if (blocked.cells() == 0) return;
  Field& mask = blocked_.emplace(pool, result.grid().coarsened(result.ratio()), blocked);
  blocked.for_each([&](const Span& span) { std::fill_n(&mask[span.start], span.length, 1.0F); });
}

void SharpObstacles::cut_out(const Field& soft, ivec3 tile, TileValues& values) const {
  for (const Solid& solid : solids_) cut_out(solid, soft, tile, values);
  if (TileValues shares; blocked_ && result_.read(*blocked_, tile, shares)) {
    for (int i = 0, count = result_.volume(); i < count; ++i)
      values[i] *= 1 - glm::smoothstep(0.3F, 0.5F, shares[i]);
  }
}

void SharpObstacles::cut_out(const Solid& solid, const Field& soft, ivec3 tile,
                             TileValues& values) const {
  constexpr float reach = 3;  // The splines reach no farther, in the motion's cells.
  const Grid& grid = soft.grid();
  const auto position = [&](vec3 in_tile) {
    return (vec3(tile * tile_side) + in_tile) / vec3(grid.each_axis(result_.ratio(), 1));
  };
  const Box cells{ivec3(0), grid.each_axis(tile_side, 1)};
  if (solid.distance(position(vec3(cells.hi) / 2.0F)) > reach + tile_side) return;
  for_each_cell(cells, [&](ivec3 cell) {
    float& value = values[place_in_tile(cell)];
    if (value == 0) return;
    const vec3 here = position(position_of(cell));
    const float distance = solid.distance(here);
    if (distance > reach) return;
    float seen = 0;
    const ivec3 first(glm::floor(here - 0.5F));
    const Box around = Box{first, first + grid.each_axis(2, 1)}.clipped(grid.cells());
    for_each_cell(distance < 0 ? Box{} : around, [&](ivec3 corner) {
      if (!solid.blocks(here, position_of(corner))) seen = std::max(seen, std::abs(soft[corner]));
    });
    value = std::clamp(value, -most_contrast * seen, most_contrast * seen);
  });
}

}  // namespace billow
