#include "analysis/comparison.hpp"

#include <gmock/gmock.h>

#include <glm/geometric.hpp>

#include "analysis/blur.hpp"
#include "analysis/flicker.hpp"
#include "core/random.hpp"
#include "grid/filter.hpp"
#include "support/fields.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(Comparing);

/// A ball whose surface has bumps of that height, and fades over `softness` cells.
Field bumpy_ball(const Grid& grid, vec3 centre, float bumps, float softness) {
  return field_of(grid, [&](vec3 p) {
    const vec3 way = (p - centre) * vec3(grid.each_axis(1));
    const float radius = 8 + bumps * std::sin(way.x) * std::sin(way.y) * std::cos(way.z);
    return std::clamp((radius - glm::length(way)) / softness, 0.0F, 1.0F);
  });
}

TEST_P(Comparing, ABlurMirrorsAtTheSidesAndSoKeepsTheMass) {
  Field spike(grid_of(5, 4, 3));
  spike[ivec3(0)] = 1;
  const std::array taps{Tap{-2, 1}, Tap{0, 10}, Tap{1, 100}};
  const Field filtered = filtered_with_mirrors(spike, taps);
  EXPECT_FLOAT_EQ((filtered[{1, 0, 0}]), std::pow(10.0F, spike.grid().dim() == 2 ? 1.0F : 2.0F));
  double mass = 0;
  const Field blurred = gaussian_blur(spike, 3);
  for_each_cell(spike.samples(), [&](ivec3 cell) { mass += blurred[cell]; });
  EXPECT_NEAR(mass, 1, 1e-5);
}

TEST_P(Comparing, ALookIgnoresPlaceAndDensityButNotBumpsOrEdges) {
  const Grid grid = grid_of(56, 52, 48);
  const vec3 middle(24);
  const Description look = describe_look(bumpy_ball(grid, middle, 1.5F, 2));
  ASSERT_EQ(look.size(), look_figures.size());
  Field moved = bumpy_ball(grid, middle + vec3(4, 0, 0), 1.5F, 2);
  for_each_cell(grid.cells(), [&](ivec3 cell) { moved[cell] *= 7; });
  EXPECT_LT(distance_between(look, describe_look(moved)).value(), 0.01);

  EXPECT_LT(describe_look(bumpy_ball(grid, middle, 0, 2)).at("relief_2"), look.at("relief_2") / 2);
  const Description soft = describe_look(bumpy_ball(grid, middle, 1.5F, 6));
  EXPECT_LT(soft.at("crisp"), look.at("crisp"));
  EXPECT_GT(soft.at("veil"), look.at("veil"));
  EXPECT_FALSE(describe_look(bumpy_ball(grid, {24, 52, 24}, 1.5F, 2)).contains("crown"));
  EXPECT_TRUE(describe_look(Field(grid)).empty());
}

TEST_P(Comparing, StripesAreAllStreakAndNoiseIsNone) {
  const Grid grid = grid_of(32, 32, 32);
  const Field stripes = field_of(grid, [](vec3 p) { return 1 + std::sin(p.x); });
  EXPECT_NEAR(describe_look(stripes).at("streak"), 1, 1e-3);
  Random random(1);
  Field noise(grid);
  for_each_cell(grid.cells(), [&](ivec3 cell) { noise[cell] = 3 + random.normal(); });
  EXPECT_LT(describe_look(noise).at("streak"), 0.35);
}

TEST(Likeness, TheDistanceIsTheRmsLogRatioOfTheSharedFigures) {
  const Description one{{"crisp", 0.2}, {"veil", 0.3}, {"crown", 9}};
  const Description other{{"crisp", 0.2 * std::exp(0.3)}, {"veil", 0.3 * std::exp(-0.4)}};
  EXPECT_NEAR(distance_between(one, other).value(), 0.5 / std::sqrt(2), 1e-9);
  EXPECT_EQ(distance_between(one, {}), std::nullopt);
  EXPECT_EQ(mean_of(std::array{one, Description{{"veil", 0.5}}}),
            (Description{{"crisp", 0.2}, {"veil", 0.4}, {"crown", 9}}));
  EXPECT_THAT(telling_frames(100), testing::ElementsAre(67, 78, 89, 100));
  EXPECT_THAT(telling_frames(1), testing::ElementsAre(1));
}

TEST_P(Comparing, EddiesThatTravelWithTheFlowDoNotFlicker) {
  const Grid grid = grid_of(64, 16, 16);
  const auto eddies_at = [&](float shift) {
    return faces_of(grid, [&](vec3 p) {
      return vec3(1, 0.1F * std::sin((p.x - shift) * std::numbers::pi_v<float> / 2), 0);
    });
  };
  const Field smoke = field_of(grid, [](vec3 p) { return std::abs(p.x - 32) < 16 ? 1.0F : 0.0F; });
  EXPECT_NEAR(flicker_between(eddies_at(0), eddies_at(1), smoke).value(), 0, 1e-3);
  EXPECT_NEAR(flicker_between(eddies_at(0), eddies_at(3), smoke).value(), 2, 1e-3);
  EXPECT_EQ(flicker_between(eddies_at(0), eddies_at(1), Field(grid)), std::nullopt);
}

TEST_P(Comparing, AgreementSeesGrainInTheErrorButNotInTheShape) {
  const Grid grid = grid_of(16, 24, 8);
  const Field truth = field_of(grid, [](vec3) { return 2.0F; });
  const Field grainy =
      field_of(grid, [](vec3 p) { return static_cast<int>(p.x) % 2 == 0 ? 0.0F : 2.0F; });
  const Agreement fine = agreement_of(grainy, truth).value();
  EXPECT_NEAR(fine.shape, 1, 1e-6);
  EXPECT_NEAR(fine.mass, 0.5, 1e-6);
  EXPECT_NEAR(fine.error, std::sqrt(0.5), 1e-6);
  const Field coarse = field_of(grid.coarsened(2), [](vec3) { return 1.0F; });
  EXPECT_NEAR(agreement_of(grainy, coarse).value().error, 0, 1e-6);
  EXPECT_FALSE(agreement_of(grainy, field_of(grid_of(16, 16, 8), [](vec3) { return 1.0F; })));
  EXPECT_FALSE(agreement_of(grainy, Field(grid)));
}

}  // namespace
}  // namespace billow
