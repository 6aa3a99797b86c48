#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "methods/fine_smoke/fine_smoke.hpp"
#include "methods/fine_smoke/target_scalar.hpp"
#include "methods/patches/bands.hpp"
#include "solver/placing.hpp"
#include "solver/renewed_flow.hpp"
#include "solver/solver.hpp"
#include "support/fields.hpp"
#include "support/files.hpp"
#include "support/recordings.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(Substeps);

/// A target in which a blob drifts along x at a steady speed, in coarse cells per frame.
struct DriftingBlob {
  DriftingBlob(const Grid& coarse, float cells_per_frame)
      : grid(coarse),
        speed(cells_per_frame),
        velocity(faces_of(grid, [&](vec3) { return vec3(speed, 0, 0); })) {}

  Field density_at(float time) const {
    return field_of(
        grid, [&](vec3 p) { return std::exp(-std::pow((p.x - 6 - speed * time) / 2.5F, 2.0F)); });
  }
  FlowFrame frame(int number) {
    density = density_at(static_cast<float>(number));
    return {number, density, velocity, {}};
  }

  Grid grid;
  float speed;
  FaceField velocity;
  Field density;
};

TEST_P(Substeps, TheTargetIsAdvectedToTheTimeOfEach) {
  DriftingBlob blob(grid_of(32, 4, 4), 2);
  TargetScalar target(blob.grid, 0);
  target.begin_frame(blob.frame(1));
  target.begin_frame(blob.frame(2));
  const Step halfway{.frame = 2, .index = 0, .count = 2};
  const Field expected = blob.density_at(1.5F);
  // The clamp keeps the crest at the height that the two frames have there.
  for_each_cell(blob.grid.cells(), [&](ivec3 cell) {
    const float most = std::max(target.before()[cell], target.after()[cell]);
    ASSERT_NEAR(target.at(halfway)[cell], std::min(expected[cell], most), 2e-3) << cell.x;
  });
  EXPECT_EQ(&target.at({.frame = 2, .index = 1, .count = 2}), &target.after());
}

TEST_P(Substeps, FollowTheSpeedAndMoveAndFadeTheSmokeAsOneStepWould) {
  const Grid coarse = grid_of(24, 4, 4);
  const Field no_smoke(coarse);
  const FaceField wind = faces_of(coarse, [](vec3) { return vec3(2, 0, 0); });
  const FaceField detail = faces_of(coarse.refined(4), [](vec3) { return vec3(1, 0, 0); });
  for (const auto& [substeps, steps] :
       {std::pair<std::optional<int>, std::size_t>{std::nullopt, 3}, {1, 1}, {9, 9}}) {
    FineSmoke smoke(coarse, 4, {.emitters = {}, .dissipation = 6, .substeps = substeps});
    const Field start =
        field_of(smoke.grid(), [](vec3 p) { return std::abs(p.x - 30) < 6 ? 1.0F : 0.0F; });
    smoke.restore({.density = {start, Region(start.samples())}}, nullptr);
    smoke.begin_frame({1, no_smoke, wind, {}});
    EXPECT_EQ(smoke.steps().size(), steps);
    smoke.advect(&detail, vec3(1, 0, 0));
    EXPECT_NEAR(96 * centre_of_mass(smoke.smoke().density()).x, 39, 1e-3);
    EXPECT_NEAR(total(smoke.smoke().density()) / total(start), std::exp(-0.25), 1e-4);
  }
}

TEST_P(Substeps, CarryTheDetailWithTheFlowSoThatItDisplacesTheSmoke) {
  // A wave of sideways speed, whose length is what the wind covers in a frame. Smoke that streamed
  // through it would be pushed up as much as down.
  const Grid coarse = grid_of(16, 8, 4);
  const Field no_smoke(coarse);
  const FaceField wind = faces_of(coarse, [](vec3) { return vec3(4, 0, 0); });
  const FaceField wave = faces_of(coarse.refined(4), [](vec3 p) {
    return vec3(0, 2 * std::cos(p.x * std::numbers::pi_v<float> / 8), 0);
  });
  FineSmoke smoke(coarse, 4, {.emitters = {}, .substeps = 8});
  const Field start = field_of(smoke.grid(), [](vec3 p) {
    return std::abs(p.x - 24) < 1 && std::abs(p.y - 16) < 5 ? 1.0F : 0.0F;
  });
  smoke.restore({.density = {start, Region(start.samples())}}, nullptr);
  smoke.begin_frame({1, no_smoke, wind, {}});
  smoke.advect(&wave, vec3(0, 2, 0));
  // In the middle of the frame the smoke is at x = 32, on a crest.
  EXPECT_NEAR(32 * centre_of_mass(smoke.smoke().density()).y, 18, 0.3);
}

TEST_P(Substeps, ObstaclesAreWhereTheyShouldBeAfterEach) {
  const Grid grid = grid_of(24, 24, 24);
  const Shape moving{.velocity = {2, 0, 0}};
  const Solid solid = place_solid(moving, grid, {.frame = 3, .index = 0, .count = 4});
  EXPECT_NEAR(solid.centre.x, 12 + 2 * 2.25, 1e-5);
  EXPECT_NEAR(solid.velocity.x, 0.5, 1e-5);
}

TEST_P(Substeps, ASourceDevelopsFirstAndKeepsPaceWithAFastImport) {
  const TemporaryFolder folder;
  std::vector<StoredFrame> frames(9, {Array(grid_of(8, 8, 8), 1), Array(grid_of(8, 8, 8), dim())});
  for (StoredFrame& frame : frames) *frame.velocity.at({3, 3, 0}) = 2.5F;
  write_as_uni(folder / "fast", frames);
  Preset preset = small_preset(dim());
  EXPECT_EQ(setup_of(preset).source_pace(), Pace{});

  preset.upres = 4;
  preset.target.files = {.path = folder / "fast", .velocity_scale = 1};
  EXPECT_EQ(setup_of(preset).source_pace(), (Pace{.start = 40, .rate = 3, .renews = true}));

  preset.source_start = 2;
  const std::unique_ptr<Flow> paced = setup_of(preset).make_flow(Role::source);
  Solver plain(preset.source.grid, preset.source.scene, preset.seed_of(Role::source));
  paced->skip(2);
  plain.skip(8);
  EXPECT_EQ(paced->frame().number, 2);
  EXPECT_EQ(largest_difference(paced->frame().density, plain.frame().density), 0);

  Preset single = preset;
  single.substeps = 1;
  EXPECT_EQ(setup_of(single).source_pace().rate, 1);
  EXPECT_EQ(invalidation_between(preset, single).source, 1);

  // Files that would last the run at their own pace run out with a head start, and so loop.
  preset.source.files = preset.target.files;
  preset.frames = 9;
  EXPECT_TRUE(setup_of(preset).source_loops());
  const std::unique_ptr<Flow> looping = setup_of(preset).make_flow(Role::source);
  looping->skip(9);
  EXPECT_EQ(looping->frame().number, 9);
}

TEST(RenewedSource, RepeatsItsSecondHalfInsteadOfCloggingAndResumesAlike) {
  const Scene closed_box{
      .emitters = {{.shape = Emitter::ball({0.5F, 0.1F, 0.5F}, 0.1F), .speed = 0.6F}},
      .open = {},
      .buoyancy = 1,
      .vorticity = 0.2F};
  const auto make = [&](int /*lag*/ = 0) -> std::unique_ptr<Flow> {
    return std::make_unique<Solver>(Grid(2, {20, 24, 1}), closed_box, 1);
  };
  RenewedFlow renewed(make);
  const std::unique_ptr<Flow> plain = make();
  std::vector<Array> history;
  while (history.size() < 300 &&
         largest_difference(renewed.frame().density, plain->frame().density) == 0) {
    history.push_back(to_array(plain->frame().density));
    renewed.advance();
    plain->advance();
  }
  const int oldest = static_cast<int>(history.size()) - 1;
  ASSERT_LT(oldest, 200);

  std::string saved;
  MemoryArchive saving(saved);
  renewed.archive(saving);
  RenewedFlow resumed(make);
  MemoryArchive loading{std::string_view(saved)};
  resumed.archive(loading);
  for (int frame = 0; frame < 2 * oldest; ++frame) {
    for (Flow* flow : {&renewed, &resumed}) {
      ASSERT_EQ(flow->frame().number, oldest + 1 + frame);
      ASSERT_EQ(to_array(flow->frame().density),
                history[oldest / 2 + 1 + frame % (oldest - oldest / 2)]);
      flow->advance();
    }
  }
}

TEST(Reflection, KeepsMoreOfTheEnergyOfSteadyVortices) {
  const auto energy_kept = [](bool reflection) {
    const Grid grid(2, {32, 32, 1});
    // The Taylor–Green vortices are a steady solution in a closed box.
    const FaceField start = faces_of(grid, [](vec3 p) {
      p *= std::numbers::pi_v<float> / 16;
      return vec3(std::sin(p.x) * std::cos(p.y), -std::cos(p.x) * std::sin(p.y), 0);
    });
    Solver solver(
        grid, {.emitters = {}, .open = {}, .reflection = reflection, .pressure_tolerance = 1e-5F},
        1);
    solver.continue_from({0, Field(grid), start, {}});
    solver.skip(30);
    const Field everywhere = field_of(grid, [](vec3) { return 1.0F; });
    return std::pow(speed_in_smoke(everywhere, solver.frame().velocity, 0) /
                        speed_in_smoke(everywhere, start, 0),
                    2);
  };
  const double plain = energy_kept(false);
  const double reflected = energy_kept(true);
  EXPECT_LT(1 - reflected, 0.5 * (1 - plain));
  EXPECT_LE(reflected, 1);
}

}  // namespace

}  // namespace billow
