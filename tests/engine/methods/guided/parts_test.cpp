#include <gmock/gmock.h>
#include <cmath>
#include <glm/glm.hpp>
#include <numbers>

#include "analysis/relief.hpp"
#include "methods/fine_smoke/sharp_births.hpp"
#include "methods/guided/buoyancy_fit.hpp"
#include "methods/guided/octave_confinement.hpp"
#include "methods/guided/room.hpp"
#include "methods/guided/seeding.hpp"
#include "methods/guided/shear.hpp"
#include "methods/guided/target_measures.hpp"
#include "solver/solver.hpp"
#include "solver/units.hpp"
#include "support/fields.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(GuidedParts);

TEST_P(GuidedParts, ShearProductionIsExactForALinearFlow) {
  const Grid grid = grid_of(21, 8, 7);
  const glm::mat3 shear(0.1F, 0.3F, -0.2F, 0.5F, -0.1F, 0.4F, -0.3F, 0.2F, 0);
  const vec3 axes(grid.each_axis(1));
  const auto detail_at = [&](vec3 p) {
    return axes * vec3(1 + 0.1F * p.y, -2 + 0.05F * p.x, 0.5F);
  };
  const FaceField detail = faces_of(grid, detail_at);
  const FaceField whole = faces_of(grid, [&](vec3 p) { return shear * p + detail_at(p); });
  const FaceField expected =
      faces_of(grid, [&](vec3 p) { return detail_at(p) - 0.25F * (shear * detail_at(p)); });
  on_each_instruction_set([&] {
    FaceField result(grid);
    add_shear_production(detail, whole, 0.25F, Region(grid.cells()), result);
    const Box inner = grid.cells().grown(grid.each_axis(-1));
    for_each_cell(grid.cells(), [&](ivec3 p) {
      for (int axis = 0; axis < dim(); ++axis)
        ASSERT_NEAR(result[axis][p], (inner.contains(p) ? expected : detail)[axis][p], 1e-5);
    });
  });
}

TEST_P(GuidedParts, ConfinementActsOnlyInTheBlocksThatAskForIt) {
  const Grid grid = grid_of(64, 24, 24);
  const FaceField before = Dice(1).divergence_free(grid);
  const Grid blocks = grid.coarsened(block_size);
  for (int octave = 0; octave < relief_octaves; ++octave) {
    ByRelief<Field> strengths{Field(blocks), Field(blocks), Field(blocks)};
    strengths[octave] = field_of(blocks, [](vec3 p) { return p.x < 8 ? 0.2F : 0; });
    OctaveConfinement confinement(grid, 4, ScratchPool());
    confinement.begin_frame(Region(grid.all_samples()), FaceField(blocks));
    FaceField after = before.clone();
    confinement.apply(strengths, 1, after);
    std::array<float, 2> change{};
    for_each_cell(grid.cells(), [&](ivec3 p) {
      float& on_this_side = change[p.x < 40 ? 0 : 1];
      on_this_side = std::max(on_this_side, std::abs(after[1][p] - before[1][p]));
    });
    EXPECT_GT(change[0], 0) << octave;
    EXPECT_EQ(change[1], 0) << octave;
  }
}

TEST_P(GuidedParts, TheBuoyancyOfASimulationIsFoundWithItsDirection) {
  const Grid grid = grid_of(28, 28, 20);
  for (const vec3 direction : {vec3(0, 1, 0), vec3(1, 0.5F, 0), vec3(0, -1, 0)}) {
    const Scene scene{
        .emitters = {{.shape = Emitter::ball(vec3(0.5F) - 0.25F * direction, 0.12F), .speed = 0}},
        .open = all_sides_open,
        .buoyancy = 1,
        .buoyancy_direction = direction};
    Solver solver(grid, scene, 1);
    TargetScalar density(grid, 0);
    BuoyancyFit fit;
    EXPECT_EQ(fit.buoyancy(), vec3(0));
    for (int frame = 0; frame < 22; ++frame) {
      const FaceField before = solver.frame().velocity.clone();
      solver.advance();
      density.begin_frame(solver.frame());
      fit.observe(before, solver.frame(), find_emitters(density));
    }
    const vec3 truth = Units(grid).lift(scene);
    EXPECT_LT(glm::distance(fit.buoyancy(), truth), 0.25 * glm::length(truth));
  }
}

TEST(GuidedBuoyancy, AWeakOneIsRaisedAndKeepsItsDirectionUnlessItHasNone) {
  EXPECT_EQ(enough_to_billow({0, -2, 0}, 1, 1), vec3(0, -2, 0));
  EXPECT_LT(glm::distance(enough_to_billow({0, -0.3F, 0}, 2, 2), vec3(0, -0.6F, 0)), 1e-4);
  EXPECT_LT(glm::distance(enough_to_billow(vec3(0), 2, 2), vec3(0, 0.6F, 0)), 1e-4);
  EXPECT_EQ(enough_to_billow(vec3(0), 0, 0), vec3(0));
}

TEST_P(GuidedParts, OnlyAFlowThatGainsSpeedAlongItselfStretchesTheSmoke) {
  const Grid grid = grid_of(12, 12, 8);
  const Field density = field_of(grid, [](vec3) { return 1.0F; });
  const auto stretching_of = [&](FunctionRef<vec3(vec3)> velocity_at) {
    const FaceField velocity = faces_of(grid, velocity_at);
    return measure_target({1, density, velocity, {}}).stretching[grid.size() / 2];
  };
  const vec3 aslant(0.6F, 0.8F, 0);
  EXPECT_NEAR(stretching_of([&](vec3 p) { return 0.1F * glm::dot(p, aslant) * aslant; }), 0.1,
              1e-5);
  EXPECT_EQ(stretching_of([](vec3 p) { return vec3(0, 2 - 0.1F * p.y, 0); }), 0);
  EXPECT_EQ(stretching_of([](vec3 p) { return vec3(0, 0.1F * p.x, 0); }), 0);
  EXPECT_EQ(stretching_of([](vec3) { return vec3(0); }), 0);
}

TEST_P(GuidedParts, SeedsBringEachBlockTheEnergyThatItAsksFor) {
  const Grid grid = grid_of(64, 16, 16);
  const FaceField example = faces_of(grid, [](vec3) { return vec3(0, 1, 0); });
  FaceField detail = faces_of(grid, [](vec3 p) { return vec3(p.x < 32 ? 0 : 3, 0, 0); });
  const Region all(grid.all_samples());
  Seeding seeding(grid);
  const ivec3 middle = grid.size() / 2;
  const Field speeds = seeding.measure(detail, all);
  EXPECT_EQ((speeds[ivec3(8, middle.y, middle.z) / 4]), 0);
  EXPECT_NEAR((speeds[ivec3(52, middle.y, middle.z) / 4]), 3, 1e-5);

  const Field energies = field_of(speeds.grid(), [](vec3 p) { return p.x < 8 ? 0.25F : 0; });
  seeding.add({.example = &example, .example_share = 1, .energies = energies}, all, detail);
  EXPECT_NEAR((detail[1][{8, middle.y, middle.z}]), 0.5, 1e-5);
  EXPECT_EQ((detail[1][{52, middle.y, middle.z}]), 0);
}

TEST_P(GuidedParts, SmokeThatEndsWithoutAHaloMeetsAWallUnlessAirFlowsInThere) {
  const Grid grid = grid_of(16, 16, 12);
  const Field density = field_of(grid, [&](vec3 p) {
    return p.y < 8 ? std::exp(-glm::distance(p, grid.cells().middle()) * 1.5F) : 0;
  });
  FaceField velocity(grid);
  const ivec3 above = grid.size() / 2;
  const std::vector<ivec3> walls = find_walls({1, density, velocity, {}});
  EXPECT_THAT(walls, testing::Contains(above));
  EXPECT_THAT(walls, testing::Each(testing::Truly([](ivec3 cell) { return cell.y == 8; })));
  EXPECT_EQ(room_for(density, walls)[above], 0);
  EXPECT_EQ(room_for(density, {})[above], 1);
  EXPECT_EQ(room_for(density, {})[above + unit(1)], 0);

  velocity[1].fill(-0.5F);
  EXPECT_THAT(find_walls({1, density, velocity, {}}), testing::IsEmpty());
}

TEST_P(GuidedParts, ReliefTellsABumpyBallFromASmoothOneAtTheScaleOfItsBumps) {
  const Grid grid = grid_of(56, 56, 56);
  const auto relief_with = [&](float height, float wavelength) {
    return measure_relief(field_of(grid, [&](vec3 p) {
      const vec3 waves = glm::cos(p * (2 * std::numbers::pi_v<float> / wavelength));
      const float outside =
          glm::distance(p, grid.cells().middle()) - 17 - height * waves.x * waves.y * waves.z;
      return 1 - glm::smoothstep(-4.0F, 2.0F, outside);
    }));
  };
  const Relief plain = relief_with(0, 10);
  const Relief furry = relief_with(2, 5);
  const Relief billowy = relief_with(4, 14);
  EXPECT_THAT(plain.by_scale, testing::Each(testing::Lt(2)));
  EXPECT_GT(furry.by_scale[0], 4 * furry.by_scale[2]);
  EXPECT_GT(billowy.crown, 2 * furry.crown);
  EXPECT_EQ(measure_relief(Field(grid)).crown, 0);
}

}  // namespace

}  // namespace billow
