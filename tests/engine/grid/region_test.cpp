#include <gmock/gmock.h>
#include <set>

#include "grid/calculus.hpp"
#include "grid/filter.hpp"
#include "grid/tiles.hpp"
#include "grid/upsample.hpp"
#include "solver/boundaries.hpp"
#include "solver/pressure.hpp"
#include "support/fields.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(Regions);

using CellSet = std::set<std::array<int, 3>>;

CellSet cells_in(const Region& region) {
  CellSet cells;
  for (const Span& span : region.spans()) {
    for (int x = span.start.x; x < span.end(); ++x)
      EXPECT_TRUE(cells.insert({x, span.start.y, span.start.z}).second) << "a cell is listed twice";
  }
  return cells;
}

TEST_P(Regions, AreSubtractedAndCoarsenedAsSetsAre) {
  const Grid grid = grid_of(23, 9, 7);
  Dice dice(1);
  for (int trial = 0; trial < 20; ++trial) {
    const Region a = dice.region(grid, dice.real(0, 1));
    const Region b = dice.region(grid, dice.real(0, 1));
    CellSet difference = cells_in(a);
    for (const auto& cell : cells_in(b)) difference.erase(cell);
    EXPECT_EQ(cells_in(without(a.sorted(), b.sorted())), difference);

    const int factor = dice.whole(2, 5);
    CellSet parents;
    for (const auto& [x, y, z] : cells_in(a)) {
      parents.insert({x / factor, y / factor, z / factor});
      EXPECT_TRUE(a.bounds().contains({x, y, z}));
    }
    EXPECT_EQ(cells_in(coarsened(a, factor)), parents);
  }
}

TEST_P(Regions, AnUpsamplerForgetsWhatItHeldBefore) {
  const Grid coarse = grid_of(11, 5, 4);
  const Grid fine = coarse.refined(3);
  Dice dice(2);
  VelocityUpsampler reused(coarse, fine, 3);
  for (int trial = 0; trial < 10; ++trial) {
    FaceField sparse = dice.faces(coarse, 1);
    clear(sparse, dice.region(coarse, 0.9F));
    // A tiny offset leaves no zeros to skip.
    FaceField dense = sparse.clone();
    for (Field& faces : dense) for_each_cell(faces.samples(), [&](ivec3 p) { faces[p] += 1e-20F; });
    VelocityUpsampler fresh(coarse, fine, 3);
    fresh.load(dense);
    reused.load(sparse);
    FaceField expected(fine);
    FaceField found(fine);
    fresh.write(Region(fine.all_samples()), expected);
    reused.write(Region(fine.all_samples()), found);
    EXPECT_LT(largest_difference(found, expected), 1e-18);
  }
}

TEST_P(Regions, DilationTakesTheLargestValueNearby) {
  const Grid grid = grid_of(9, 7, 6);
  const Field values = Dice(3).field(grid, 0, 1);
  Field dilated = values.clone();
  dilate(dilated, 2);
  for_each_cell(grid.cells(), [&](ivec3 cell) {
    float largest = 0;
    for_each_cell(box_at(cell).grown(grid.each_axis(2)).clipped(grid.cells()),
                  [&](ivec3 p) { largest = std::max(largest, values[p]); });
    ASSERT_EQ(dilated[cell], largest);
  });
}

TEST_P(Regions, AProjectionWithinOneLeavesNoDivergenceAnywhere) {
  const Grid grid = grid_of(37, 22, 13);
  Dice dice(4);
  for (const OpenSides& open : {OpenSides{}, Scene{}.open, all_sides_open}) {
    PressureSolver solver(grid, open, {}, PoissonMatrix::Domain::restricted);
    for (int trial = 0; trial < 4; ++trial) {
      TileMap tiles(grid, 3);
      for (int blob = 0; blob < 4; ++blob)
        tiles.turn_on_over(box_at(dice.cell(grid.cells())).grown(grid.each_axis(3)));
      Region cells;
      tiles.cover(grid.each_axis(1), grid.cells(), cells);
      solver.restrict_to(cells);
      FaceField velocity = dice.faces(grid, 1);
      EXPECT_LT(solver.project_within(velocity, Region(grid.all_samples()), 1e-4F), 20);
      EXPECT_LT(largest_divergence(velocity), 2e-4);
      EXPECT_GT(peak(velocity[0], cells), 0.3);
      EXPECT_EQ(peak(velocity[0], without(Region(grid.cells()), cells.sorted())), 0);
      EXPECT_TRUE(open[1][0] || peak(velocity[1], Region(side_faces(grid, 1, 0))) == 0);
    }
  }
}

}  // namespace

}  // namespace billow
