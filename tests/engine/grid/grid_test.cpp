#include <limits>

#include "core/error.hpp"
#include "grid/calculus.hpp"
#include "grid/tiles.hpp"
#include "support/fields.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(Tiles);
IN_2D_AND_3D(Calculus);

TEST_P(Tiles, CoverIsExactlyTheSamplesNearTilesThatAreOn) {
  Dice dice(1);
  for (int trial = 0; trial < 30; ++trial) {
    const Grid grid(dim(), dice.cell({ivec3(4), ivec3(30, 20, 12)}));
    TileMap tiles(grid, dice.whole(2, 9));
    const ivec3 margin = dice.cell({ivec3(0), ivec3(6)}) * grid.each_axis(1);
    const Box within = grid.all_samples();
    const int alignment = trial % 2 == 0 ? 1 : row_alignment;
    Field expected(grid);
    for (int i = dice.whole(0, 5); i > 0; --i) {
      const ivec3 tile = dice.cell(tiles.tiles());
      tiles.turn_on(tile);
      Box near = tiles.cells_of(tile).grown(margin);
      near.hi += ivec3(glm::equal(near.hi, grid.size())) * ivec3(glm::equal(margin, ivec3(0)));
      near.lo.x = std::max(near.lo.x, 0) / alignment * alignment;
      near.hi.x = (near.hi.x + alignment - 1) / alignment * alignment;
      for_each_cell(near.clipped(within), [&](ivec3 p) { expected[p] = 1; });
    }

    Region region;
    tiles.cover(margin, within, region, alignment);
    Field visits(grid);
    for (const Span& span : region.spans()) {
      for (ivec3 p = span.start; p.x < span.end(); ++p.x) ++visits[p];
    }
    for_each_cell(within, [&](ivec3 p) { ASSERT_EQ(visits[p], expected[p]) << "trial " << trial; });
  }
}

TEST_P(Tiles, TurnOnExactlyWhereAValueIsWithinTheMargin) {
  Dice dice(2);
  for (int trial = 0; trial < 20; ++trial) {
    const Grid grid(dim(), dice.cell({ivec3(4), ivec3(30, 20, 12)}));
    const int margin = dice.whole(0, 4);
    TileMap tiles(grid, dice.whole(2, 9));
    Field field = dice.field(grid, 0, 0.5F);
    const std::array hot{dice.cell(grid.cells()), dice.cell(grid.cells())};
    for (const ivec3 cell : hot) field[cell] = 1;
    tiles.turn_on_above(field, 0.5F, Region(grid.cells()), margin);
    for_each_cell(tiles.tiles(), [&](ivec3 tile) {
      const Box reach = tiles.cells_of(tile).grown(ivec3(margin));
      EXPECT_EQ(tiles.is_on(tile), reach.contains(hot[0]) || reach.contains(hot[1]));
    });
  }
}

TEST_P(Calculus, IsExactOnALinearField) {
  const FaceField u = faces_of(grid_of(7, 5, 4), [](vec3 p) {
    return vec3(2 * p.x - 3 * p.y, 4 * p.x + p.y + p.z, 5 * p.z + 2 * p.x);
  });
  const ivec3 cell = u.grid().each_axis(2);
  EXPECT_FLOAT_EQ(divergence_at(u, cell), dim() == 2 ? 3 : 8);
  const std::array curl{7.0F, 2.0F, -1.0F};
  for (int k = 0; k < pair_count(dim()); ++k)
    EXPECT_FLOAT_EQ(vorticity_at(u, cell, axis_pairs[k]), curl[k]);
}

TEST_P(Calculus, RowsAgreeWithSingleCellsAndWriteNoFurther) {
  const FaceField u = Dice(3).faces(grid_of(39, 5, 4), 1);
  const int pairs = pair_count(dim());
  on_each_instruction_set([&] {
    for (const int length : {1, 7, 16, 37}) {
      const Span span{u.grid().each_axis(1), length};
      std::vector<float> divergence(length + 1, 9);
      std::vector<float> vorticity(pairs * length + 1, 9);
      divergence_row(u, span, divergence.data());
      vorticity_row(u, span, vorticity.data());
      for (int x = 0; x < length; ++x) {
        const ivec3 cell = span.start + ivec3(x, 0, 0);
        EXPECT_NEAR(divergence[x], divergence_at(u, cell), 1e-6);
        for (int k = 0; k < pairs; ++k)
          EXPECT_NEAR(vorticity[pairs * x + k], vorticity_at(u, cell, axis_pairs[k]), 1e-6);
      }
      EXPECT_EQ(divergence.back(), 9);
      EXPECT_EQ(vorticity.back(), 9);
    }
  });
}

TEST_P(Calculus, PeakFindsTheLargestMagnitudeAndAnyNaN) {
  const Grid grid = grid_of(21, 5, 4);
  const Region all(grid.all_samples());
  on_each_instruction_set([&] {
    Field field = Dice(4).field(grid, -1, 1);
    field[grid.size() - 1] = -3;
    field[{grid.size().x, 0, 0}] = 99;  // A ghost.
    EXPECT_EQ(peak(field, all), 3);
    field[{9, 2, 0}] = std::numeric_limits<float>::quiet_NaN();
    EXPECT_TRUE(std::isnan(peak(field, all)));
  });
}

TEST(Parallel, VisitsEachIndexOnce) {
  for (const int count : {0, 1, 255, 10'007}) {
    std::vector<int> visits(count);
    run_with({.threads = 3}, [&] { parallel_for(count, 3, [&](int i) { ++visits[i]; }); });
    EXPECT_EQ(std::count(visits.begin(), visits.end(), 1), count);
  }
}

TEST(Parallel, StopsSoonAfterTheFlagIsRaised) {
  std::atomic<bool> stop = false;
  std::atomic<int> calls = 0;
  const auto work = [&] {
    run_tasks(1000, [&](int) {
      ++calls;
      stop = true;
    });
  };
  EXPECT_THROW(run_with({.threads = 2, .stop = &stop}, work), Cancelled);
  EXPECT_LE(calls, 2);
  EXPECT_NO_THROW(work());  // The flag belongs to that run alone.
}

}  // namespace
}  // namespace billow
