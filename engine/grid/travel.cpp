#include "grid/travel.hpp"

#include <algorithm>

namespace billow {
namespace {

constexpr int small_tile = 4;

/// Calls `visit` for each tile that is on, in parallel.
template <class Visit>
void for_each_tile_of(const TileMap& tiles, const Visit& visit) {
  const ivec3 counts = tiles.tiles().hi;
  constexpr int rows_per_task = 4;
  parallel_for(counts.y * counts.z, rows_per_task, [&](int row) {
    for (ivec3 tile(0, row % counts.y, row / counts.y); tile.x < counts.x; ++tile.x) {
      if (tiles.is_on(tile)) visit(tile);
    }
  });
}

/// Returns the box that the smoke of one small tile may reach in a frame.
Box reach_of(const Box& tile, std::span<const Field* const> scalars, const FaceField& velocity) {
  // Each of these has a value for each x in the tile. The padding of a row has no smoke.
  using Lanes = std::array<float, small_tile>;
  Lanes in_columns{};
  std::array<Lanes, 3> speeds{};
  Box smoke;
  for_each_row(tile, [&](ivec3 row) {
    const Index index = velocity.grid().index(row);
    Lanes amounts{};
    for (const Field* scalar : scalars) {
      for (int x = 0; x < small_tile; ++x)
        amounts[x] = std::max(amounts[x], scalar->data()[index + x]);
    }
    if (std::ranges::max(amounts) == 0) return;
    smoke = united(smoke, box_at(row));
    for (int x = 0; x < small_tile; ++x) in_columns[x] += amounts[x];
    for (int axis = 0; axis < velocity.dim(); ++axis) {
      const float* faces = velocity[axis].data() + index;
      for (int x = 0; x < small_tile; ++x)
        speeds[axis][x] = std::max(speeds[axis][x], amounts[x] > 0 ? std::abs(faces[x]) : 0);
    }
  });
  if (smoke.empty()) return smoke;
  for (smoke.hi.x = tile.hi.x; in_columns[smoke.hi.x - 1 - tile.lo.x] == 0;) --smoke.hi.x;
  while (in_columns[smoke.lo.x - tile.lo.x] == 0) ++smoke.lo.x;
  const vec3 travel(std::ranges::max(speeds[0]), std::ranges::max(speeds[1]),
                    std::ranges::max(speeds[2]));
  // A cell's upper faces are stored with the next cell, so even still smoke reaches that far.
  return smoke.grown(ivec3(glm::clamp(glm::ceil(travel), vec3(1), vec3(velocity.grid().size()))));
}

}  // namespace

TileMap tiles_in_reach(std::span<const Field* const> scalars, const Region& region,
                       VelocityOn velocity_on) {
  const Grid& grid = scalars.front()->grid();
  TileMap reach(grid, small_tile);
  for (const Field* scalar : scalars) reach.turn_on_above(*scalar, 0, region);
  const FaceField& velocity = velocity_on(cells_of(reach));

  const TileMap with_smoke = reach;
  for_each_tile_of(with_smoke, [&](ivec3 tile) {
    reach.turn_on_over(reach_of(reach.cells_of(tile), scalars, velocity));
  });
  return reach;
}

// A flow takes the border of a region to the border of its image, so only border tiles count.
void spread_by_flow(SpeedIn speed_in, float duration, TileMap& tiles) {
  const TileMap before = tiles;
  const Grid& grid = tiles.grid();
  const Box all = before.tiles();
  const auto is_within = [&](ivec3 tile) {
    for (int axis = 0; axis < grid.dim(); ++axis) {
      for (const ivec3 beside : {tile - unit(axis), tile + unit(axis)}) {
        if (!all.contains(beside) || !before.is_on(beside)) return false;
      }
    }
    return true;
  };
  for_each_tile_of(before, [&](ivec3 tile) {
    if (is_within(tile)) return;
    const Box cells = before.cells_of(tile);
    const vec3 travel = glm::min(duration * speed_in(cells), vec3(grid.size()));
    tiles.turn_on_over(cells.grown(ivec3(travel) + grid.each_axis(1)));
  });
}

Region cells_of(const TileMap& tiles) {
  Region cells;
  tiles.cover(ivec3(0), tiles.grid().cells(), cells);
  return cells;
}

}  // namespace billow
