#include "solver/pressure.hpp"

#include "solver/boundaries.hpp"
#include "solver/placing.hpp"
#include "support/fields.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(Pressure);

constexpr OpenSides all_open{{{true, true}, {true, true}, {true, true}}};

std::vector<Solid> solids_on(const Grid& grid) {
  Scene scene;
  scene.obstacles = {
      {.position = {0.35F, 0.4F, 0.5F}, .radius = 0.17F, .velocity = {0.5F, 0.25F, 0}},
      {.kind = ShapeKind::box, .position = {0.7F, 0.8F, 0.5F}, .size = {0.3F, 0.01F, 0.2F}}};
  std::vector<Solid> solids;
  place_solids(scene, grid, {.frame = 1}, solids);
  return solids;
}

TEST_P(Pressure, LeavesNoDivergenceWhateverTheSizesSidesAndSolids) {
  Dice dice(1);
  for (int trial = 0; trial < 12; ++trial) {
    const Grid grid(dim(), dice.cell({ivec3(4), ivec3(40, 30, 16)}));
    OpenSides open{};
    for (auto& ends : open)
      ends = {trial > 1 && dice.whole(0, 1) == 1, trial > 1 && dice.whole(0, 1) == 1};
    FaceField velocity = dice.faces(grid, 1);
    PressureSolver(grid, open)
        .project(velocity, trial % 2 == 0 ? solids_on(grid) : std::vector<Solid>{}, 1e-5F);
    EXPECT_LT(largest_divergence(velocity), trial % 2 == 0 ? 2e-4 : 2e-5) << "trial " << trial;
    for (int side = 0; side < 2 * dim(); ++side) {
      if (open[side / 2][side % 2]) continue;
      for_each_cell(side_faces(grid, side / 2, side % 2),
                    [&](ivec3 p) { ASSERT_EQ(velocity[side / 2][p], 0); });
    }
  }
}

TEST_P(Pressure, RemovesAGradientAndKeepsTheRest) {
  const Grid grid = grid_of(29, 18, 11);
  const FaceField swirls = Dice(2).divergence_free(grid);
  Field potential = Dice(3).field(grid, -1, 1);
  const Box inner = grid.cells().grown(grid.each_axis(-1));
  for_each_cell(grid.cells(),
                [&](ivec3 p) { potential[p] = inner.contains(p) ? potential[p] : 0; });
  on_each_instruction_set([&] {
    FaceField velocity = copy_of(swirls);
    for (Field& u : velocity) {
      for_each_cell(u.samples(),
                    [&](ivec3 p) { u[p] += potential[p] - potential[p - unit(u.stagger())]; });
    }
    PressureSolver(grid, all_open).project(velocity, {}, 1e-6F);
    EXPECT_LT(largest_difference(velocity, swirls), 2e-5);
  });
}

TEST_P(Pressure, AirInASolidMovesWithIt) {
  const Grid grid = grid_of(40, 32, 24);
  const std::vector<Solid> solids = solids_on(grid);
  FaceField velocity = Dice(4).faces(grid, 1);
  PressureSolver(grid, all_open).project(velocity, solids, 1e-5F);
  int checked = 0;
  for (const Field& u : velocity) {
    for_each_cell(u.samples(), [&](ivec3 p) {
      if (solids[0].distance(position_of(p, u.stagger())) > -0.5F) return;
      ASSERT_NEAR(u[p], solids[0].velocity[u.stagger()], 1e-3);
      ++checked;
    });
  }
  EXPECT_GT(checked, 100);
}

TEST_P(Pressure, IterationsHardlyGrowWithTheGridAndAWarmStartSavesThem) {
  for (const int scale : {1, dim() == 2 ? 16 : 4}) {
    const Grid grid(dim(), ivec3(15, 21, 10) * scale);
    const FaceField start = Dice(5).faces(grid, 1);
    PressureSolver solver(grid, Scene{}.open);
    FaceField velocity = copy_of(start);
    EXPECT_LE(solver.project(velocity, {}, 1e-4F), 9);
    velocity = copy_of(start);
    EXPECT_LE(solver.project(velocity, {}, 2e-4F), 1);
  }
}

TEST_P(Pressure, MatrixKernelsAgreeWithThePlainStencil) {
  const Grid grid = grid_of(27, 14, 9);
  PoissonMatrix matrix(grid);
  weigh_faces(Scene{}.open, solids_on(grid), matrix.weights());
  matrix.finish();
  const Field x = Dice(6).field(grid, -1, 1);
  const Field b = Dice(7).field(grid, -1, 1);

  Field product(grid);
  Field relaxed(grid);
  for_each_cell(grid.cells(), [&](ivec3 p) {
    float diagonal = 0;
    for (const Field& w : matrix.weights()) {
      const ivec3 e = unit(w.stagger());
      product[p] += w[p] * (x[p] - x[p - e]) + w[p + e] * (x[p] - x[p + e]);
      diagonal += w[p] + w[p + e];
    }
    relaxed[p] = diagonal * x[p] + 0.7F * (b[p] - product[p]);  // Times the diagonal.
    relaxed[p] /= diagonal;
  });
  on_each_instruction_set([&] {
    Field out(grid);
    for_each_row(grid.cells(),
                 [&](ivec3 p) { matrix.residual({p, grid.size().x}, b, x, &out[p]); });
    for_each_cell(grid.cells(), [&](ivec3 p) { ASSERT_NEAR(out[p], b[p] - product[p], 1e-5); });

    Field left = b.clone();
    Field moved(grid);
    double curvature = 0;
    for_each_row(grid.cells(), [&](ivec3 p) {
      matrix.step({p, grid.size().x}, x, 0.5F, &moved[p], &left[p]);
      curvature += matrix.turn({p, grid.size().x}, x, 1, x, &out[p]);
    });
    for_each_cell(grid.cells(), [&](ivec3 p) {
      ASSERT_EQ(moved[p], x[p] / 2);
      ASSERT_EQ(out[p], 2 * x[p]);
      ASSERT_NEAR(left[p], b[p] - product[p] / 2, 1e-5);
      curvature -= 4 * x[p] * product[p];
    });
    EXPECT_NEAR(curvature, 0, 0.02);

    for_each_row(grid.cells(),
                 [&](ivec3 p) { matrix.relax({p, grid.size().x}, b, x, 0.7F, &out[p]); });
    for_each_cell(grid.cells(), [&](ivec3 p) {
      ASSERT_NEAR(out[p], relaxed[p], 1e-5 * (1 + std::abs(relaxed[p])));
    });
  });
}

}  // namespace
}  // namespace billow
