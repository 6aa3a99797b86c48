#include <gmock/gmock.h>
#include <cmath>
#include <glm/glm.hpp>
#include <numbers>

#include "analysis/relief.hpp"
#include "methods/fine_smoke/sharp_births.hpp"
#include "methods/guided/buoyancy_fit.hpp"
#include "methods/guided/seeding.hpp"
#include "methods/guided/shear.hpp"
#include "methods/guided/steering.hpp"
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

TEST_P(GuidedParts, EachOctaveOfARigidRotationHasItsVorticity) {
  const Grid grid = grid_of(32, 24, 16);
  const FaceField turning = faces_of(grid, [](vec3 p) { return 0.35F * vec3(-p.y, p.x, 0); });
  const Field smoke = field_of(grid, [](vec3) { return 1.0F; });
  VelocityPyramid pyramid(grid, 3);
  pyramid.set_region(Region(grid.all_samples()));
  pyramid.load(turning);
  EXPECT_THAT(pyramid.vorticities({smoke, 0.5F}),
              testing::Pointwise(testing::FloatNear(1e-4F), ByOctave{0.7F, 0.7F, 0.7F}));
  EXPECT_EQ(pyramid.vorticities({smoke, 2}), ByOctave{});
}

TEST_P(GuidedParts, TheBuoyancyOfASimulationIsFoundWithItsDirection) {
  const Grid grid = grid_of(28, 28, 20);
  for (const vec3 direction : {vec3(0, 1, 0), vec3(1, 0.5F, 0), vec3(0, -1, 0)}) {
    const Scene scene{
        .emitters = {{.position = vec3(0.5F) - 0.25F * direction, .radius = 0.12F, .speed = 0}},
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

TEST(GuidedSteering, BringsAnOctaveToItsEnergyAndRecoversAtOnceFromALimit) {
  // In this model an octave's vorticity grows with its confinement, and saturates.
  const auto settle = [](Steering& steering, float& vorticity, float wanted, int frames) {
    for (int frame = 0; frame < frames; ++frame) {
      steering.update({0, vorticity}, {0, wanted}, 0.5F);
      vorticity *= std::exp(steering.confinement()[1] + 0.05F - 0.1F * vorticity);
    }
  };
  Steering steering;
  float vorticity = 0.01F;
  settle(steering, vorticity, 2, 300);
  EXPECT_NEAR(vorticity, 2, 0.02);
  EXPECT_EQ(steering.confinement()[4], steering.confinement()[1]);
  settle(steering, vorticity, 100, 1000);
  settle(steering, vorticity, 1, 50);
  EXPECT_NEAR(vorticity, 1, 0.1);
}

TEST_P(GuidedParts, SeedsFillCalmPlacesAndLeaveLivelyOnesAlone) {
  const Grid grid = grid_of(64, 16, 16);
  const FaceField example = faces_of(grid, [](vec3) { return vec3(0, 1, 0); });
  FaceField detail = faces_of(grid, [](vec3 p) { return vec3(p.x < 32 ? 0 : 3, 0, 0); });
  VelocityPyramid octaves(grid, 2);
  octaves.set_region(Region(grid.all_samples()));
  octaves.load(detail);
  Seeding(grid).add(
      {.example = &example, .example_share = 1, .level = [](vec3) { return 2.0F; }, .rate = 0.25F},
      octaves, detail);
  const ivec3 middle = grid.size() / 2;
  EXPECT_NEAR((detail[1][{8, middle.y, middle.z}]), 0.5, 1e-5);
  EXPECT_EQ((detail[1][{52, middle.y, middle.z}]), 0);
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
