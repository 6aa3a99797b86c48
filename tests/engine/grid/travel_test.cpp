#include "grid/travel.hpp"

#include "support/fields.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(Travel);

TEST_P(Travel, EachPartOfTheSmokeSpreadsAsFarAsItsOwnSpeedTakesIt) {
  const Grid grid = grid_of(96, 64, 32);
  const Box slow{grid.each_axis(12), grid.each_axis(16, 1)};
  const Box fast = slow.shifted(48 * unit(0));
  TileMap tiles(grid, 4);
  for (const Box& smoke : {slow, fast}) tiles.turn_on_over(smoke);
  spread_by_flow([](const Box& cells) { return vec3(0, cells.lo.x < 48 ? 1 : 19, 0); }, 0.5F,
                 tiles);

  // Even still smoke gets a tile of air, and 9.5 cells take three.
  TileMap expected(grid, 4);
  expected.turn_on_over(slow.grown(grid.each_axis(4)));
  expected.turn_on_over(fast.grown(grid.each_axis(4) + 8 * unit(1)));
  for_each_cell(tiles.tiles(),
                [&](ivec3 tile) { ASSERT_EQ(tiles.is_on(tile), expected.is_on(tile)); });
}

}  // namespace
}  // namespace billow
