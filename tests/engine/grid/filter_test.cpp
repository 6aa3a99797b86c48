#include "grid/filter.hpp"

#include "support/fields.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(Filters);

TEST_P(Filters, OnePassSmoothsAsAPassForEachAxisDoes) {
  const Grid grid = grid_of(27, 9, 6);
  for (int stagger = centred; stagger < dim(); ++stagger) {
    const Field field = Dice(1).field(grid, -1, 1, stagger);
    Field expected = field.clone();
    filter(expected, std::array<Tap, 3>{{{-1, 0.2F}, {0, 0.6F}, {1, 0.2F}}});
    on_each_instruction_set([&] {
      Field smoothed(grid, stagger);
      smooth_once(field, 0.2F, Region(grid.all_samples()), smoothed);
      EXPECT_LT(largest_difference(smoothed, expected), 1e-6);
    });
  }
}

TEST_P(Filters, FindTheExtremesNearby) {
  const Grid grid = grid_of(27, 9, 7);
  const Field field = Dice(2).field(grid, -1, 1);
  const ScratchPool pool;
  pool.reserve(grid, 2);
  Field least(grid);
  Field most(grid);
  find_extremes_nearby(field, Region(grid.cells()), pool, least, most);
  for_each_cell(grid.cells(), [&](ivec3 cell) {
    std::vector<float> nearby;
    for_each_cell(box_at(cell).grown(grid.each_axis(extremes_reach)).clipped(grid.cells()),
                  [&](ivec3 p) { nearby.push_back(field[p]); });
    ASSERT_EQ(least[cell], std::ranges::min(nearby));
    ASSERT_EQ(most[cell], std::ranges::max(nearby));
  });
}

}  // namespace
}  // namespace billow
