#include "methods/transfer/transfer.hpp"
#include "grid/calculus.hpp"
#include "grid/downsample.hpp"
#include "methods/patches/options.hpp"
#include "solver/boundaries.hpp"
#include "solver/solver.hpp"
#include "support/fields.hpp"
#include "support/files.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(Transferring);

SmokePipeline run(const Preset& preset) {
  SmokePipeline pipeline(preset);
  for (int frame = 0; frame < preset.frames; ++frame) pipeline.advance();
  return pipeline;
}

TEST_P(Transferring, ADownsampledSourceGetsItsOwnDetailBack) {
  const int factor = dim() == 2 ? 8 : 4;
  const Grid fine = dim() == 2 ? grid_of(96, 136, 1) : grid_of(36, 48, 32);
  const Grid coarse = fine.coarsened(factor);
  const Scene scene = small_preset(dim()).source.scene;
  for (const TransferOptions& options :
       {TransferOptions{}, {.beta = 0, .narrow_patch = 11}, {.seams = Seams::none}}) {
    Solver source(fine, scene, 1);
    Transfer transfer(coarse, factor, scene, fine, options);
    Field density(coarse);
    FaceField velocity(coarse);
    for (int frame = 1; frame <= (dim() == 2 ? 24 : 10); ++frame) {
      source.advance();
      const FlowFrame example = source.frame();
      downsample(example.density, factor, density);
      downsample(example.velocity, factor, velocity);
      transfer.advance({{frame, density, velocity, {}}, &example});

      // U_t + U_h should be the source's own velocity, measured against the size of U_h.
      double error = 0;
      double size = 0;
      for (const Field& u : transfer.velocity()) {
        for_each_cell(fine.cells(), [&](ivec3 p) {
          const float inside = transfer.synthesis().bands().mask().fine()[p];
          error += inside * std::pow(u[p] - example.velocity[u.stagger()][p], 2);
          size += inside * std::pow(transfer.synthesis().bands().high()[u.stagger()][p], 2);
        });
      }
      ASSERT_LT(std::sqrt(error / size), 0.01) << "frame " << frame;
    }
  }
}

TEST_P(Transferring, TheBandsAddUpToTheSourceAndAreFreeOfDivergence) {
  const Grid grid = grid_of(27, 22, 13);
  const FaceField velocity = Dice(1).divergence_free(grid);
  SourceBands bands(grid, 4);
  bands.update({1, Field(grid), velocity, {}}, {});
  EXPECT_LT(largest_divergence(bands.high()), 1e-5);
  for (const Field& u : velocity) {
    for_each_cell(u.samples(), [&](ivec3 p) {
      ASSERT_NEAR(bands.low()[u.stagger()][p] + bands.high()[u.stagger()][p], u[p], 1e-6);
    });
  }
  bands.update({1, Field(grid), faces_of(grid, [](vec3) { return vec3(1, 2, 3); }), {}}, {});
  EXPECT_LT(largest_difference(bands.high(), FaceField(grid)), 1e-5);
}

TEST_P(Transferring, NoSmokeOrDetailEntersAnObstacleOrAClosedSide) {
  SmokePipeline pipeline = run(small_preset(dim()));
  const Method& result = pipeline.method();
  const Grid& grid = result.density().grid();
  float nearby_detail = 0;
  for_each_cell(grid.cells(), [&](ivec3 p) {
    const float distance = result.solids().front().distance(position_of(p));
    if (distance < 2) nearby_detail = std::max(nearby_detail, std::abs((*result.detail())[0][p]));
    if (distance >= 0) return;
    ASSERT_EQ(result.density()[p], 0);
    for (const Field& u : *result.detail()) ASSERT_TRUE(u[p] == 0 && u[p + unit(u.stagger())] == 0);
  });
  EXPECT_GT(nearby_detail, 0.01);
  for_each_cell(side_faces(grid, 1, 0), [&](ivec3 p) { ASSERT_EQ((*result.detail())[1][p], 0); });
}

TEST_P(Transferring, SmokeReachesAThinPlateAndNeverPassesIt) {
  Preset preset = small_preset(dim());
  preset.frames = 14;
  preset.target.scene.obstacles = {
      {.kind = ShapeKind::box, .position = {0.5F, 0.43F, 0.5F}, .size = {3, 0.003F, 3}}};
  SmokePipeline pipeline = run(preset);
  const Field& density = pipeline.method().density();
  float highest = 0;
  for_each_cell(density.samples(), [&](ivec3 p) {
    highest = std::max(highest, density[p] > 0.1F ? position_of(p).y : 0);
  });
  const float plate = pipeline.method().solids().front().centre.y;
  for_each_cell(density.samples(),
                [&](ivec3 p) { ASSERT_TRUE(position_of(p).y < plate || density[p] == 0); });
  EXPECT_GT(highest, plate - 0.75F * static_cast<float>(preset.upres));
}

TEST_P(Transferring, SmokeOutsideTheTargetsMaskGetsDetailAndEmptyAirNone) {
  const Preset preset = small_preset(dim());
  Solver source(preset.source.grid, preset.source.scene, 1);
  Transfer transfer(preset.target.grid, preset.upres, preset.target.scene, preset.source.grid,
                    preset.options<TransferOptions>());
  const Field no_smoke(preset.target.grid);
  const FaceField still(preset.target.grid);
  for (int frame = 1; frame <= 3; ++frame) {
    source.advance();
    const FlowFrame example = source.frame();
    transfer.advance({{frame, no_smoke, still, {}}, &example});
  }
  const ivec3 in_emitter(vec3(preset.fine_grid().size()) *
                         preset.target.scene.emitters[0].shape.position);
  EXPECT_NE((*transfer.detail())[1][in_emitter], 0);
  EXPECT_EQ((*transfer.detail())[1][preset.fine_grid().size() -
                                    2 * preset.fine_grid().each_axis(1) - ivec3(0, 0, dim() == 2)],
            0);
}

TEST_P(Transferring, EachSeamIterationLowersTheEnergy) {
  Preset preset = small_preset(dim());
  preset.frames = 4;
  preset.options<TransferOptions>().seam_iterations = 4;
  const std::vector<double> energy = run(preset).stats().report.energy(seam_energy_name);
  ASSERT_EQ(energy.size(), 5);
  for (int i = 1; i < 5; ++i) EXPECT_LT(energy[i], energy[i - 1]);
  EXPECT_GT(energy[0] - energy[1], energy[1] - energy[4]);  // Most of it at once, as in Fig. 5.
}

TEST_P(Transferring, StrengthScalesTheDetailAndZeroLeavesTheUpsampledTarget) {
  Preset preset = small_preset(dim());
  preset.frames = 1;
  const Region all(preset.fine_grid().all_samples());
  const float plain = peak((*run(preset).method().detail())[1], all);
  preset.options<TransferOptions>().strength = 2;
  EXPECT_FLOAT_EQ(peak((*run(preset).method().detail())[1], all), 2 * plain);

  preset.frames = 4;
  preset.options<TransferOptions>().strength = 0;
  SmokePipeline silent = run(preset);
  preset.method = "none";
  EXPECT_EQ(largest_difference(silent.method().density(), run(preset).method().density()), 0);
}

TEST_P(Transferring, AnyOptionsGiveFiniteBoundedSmokeAndMayChangeMidway) {
  Dice dice(7);
  const auto random_options = [&] {
    return TransferOptions{.alpha = dice.real(0, 0.01F),
                           .beta = dice.real(0, 2),
                           .gamma = dice.real(0.01F, 20),
                           .broad_patch = dice.whole(1, 2),
                           .narrow_patch = dice.whole(3, 14),
                           .search_range = dice.whole(0, 5),
                           .search_step = dice.whole(1, 9),
                           .seam_width = dice.whole(1, 9),
                           .seam_patch = dice.whole(3, 6),
                           .seam_search_range = dice.whole(1, 3),
                           .seam_stride = dice.whole(1, 3)};
  };
  for (int trial = 0; trial < (dim() == 2 ? 30 : 6); ++trial) {
    Preset preset = small_preset(dim());
    preset.upres = dice.whole(2, dim() == 2 ? 7 : 4);
    preset.target.grid = Grid(dim(), dice.cell({ivec3(4), ivec3(9)}));
    preset.source.grid = Grid(dim(), dice.cell({ivec3(14), ivec3(25)}));
    for (auto& ends : preset.target.scene.open)
      ends = {dice.whole(0, 1) == 1, dice.whole(0, 1) == 1};
    preset.options<TransferOptions>() = random_options();
    SmokePipeline pipeline(preset);
    for (int frame = 0; frame < 2; ++frame) pipeline.advance();

    // Another method goes on from there with other options, as the window's previews do.
    Transfer retuned(preset.target.grid, preset.upres, setup_of(preset).fine_scene(),
                     preset.source.grid, random_options());
    const FlowFrame last_target = pipeline.target();
    retuned.restore(pipeline.method().save(), &last_target);
    for (int frame = 0; frame < 2; ++frame) {
      pipeline.advance();
      const FlowFrame source = pipeline.source().value();
      retuned.advance({pipeline.target(), &source});
    }
    const Region all(preset.fine_grid().all_samples());
    EXPECT_LE(peak(retuned.density(), all), 1);
    EXPECT_GT(total(retuned.density()), 0);
    EXPECT_LT(peak(retuned.velocity(), all).y, 20);
  }
}

}  // namespace
}  // namespace billow
