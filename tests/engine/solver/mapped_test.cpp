#include <fmt/format.h>
#include <gmock/gmock.h>

#include <numbers>

#include "grid/array.hpp"
#include "grid/calculus.hpp"
#include "grid/extent.hpp"
#include "solver/emitters.hpp"
#include "solver/placing.hpp"
#include "solver/solver.hpp"
#include "support/fields.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(MappedSmoke);

constexpr float pi = std::numbers::pi_v<float>;

/// Returns the smoke that is shown after `frames` of a given flow, in which nothing is emitted.
Field carried(const Field& start, Scene scene, int frames, FunctionRef<vec3(vec3, float)> flow) {
  const Grid& grid = start.grid();
  scene.emitters.clear();
  Smoke smoke(grid, scene);
  smoke.restore({.density = {start, Region(grid.cells())}});
  for (int frame = 1; frame <= frames; ++frame) {
    const float time = (static_cast<float>(frame) - 0.5F) / static_cast<float>(frames);
    const FaceField velocity = faces_of(grid, [&](vec3 p) { return flow(p, time); });
    std::vector<Solid> solids;
    place_solids(scene, grid, {.frame = frame}, solids);
    smoke.prepare({.frame = frame}, peak(velocity, Region(grid.all_samples())));
    smoke.advance(velocity, solids);
    smoke.finish_step(solids);
  }
  return smoke.shown().front().values.clone();
}

double error_of(const Field& result, const Field& exact) {
  double sum = 0;
  for_each_cell(exact.samples(), [&](ivec3 cell) { sum += std::abs(result[cell] - exact[cell]); });
  return sum / total(exact);
}

/// The flow must bring the smoke back to where it was.
void expect_half_of_maccormacks_error(const Field& start, int frames,
                                      FunctionRef<vec3(vec3, float)> flow) {
  const Field mapped = carried(start, {.transport = TransportKind::mapped}, frames, flow);
  const double usual = error_of(carried(start, {}, frames, flow), start);
  fmt::print("The error is {:.3f}, and MacCormack's {:.3f}.\n", error_of(mapped, start), usual);
  EXPECT_LT(error_of(mapped, start), usual / 2);
  EXPECT_THAT(to_array(mapped).values,
              testing::Each(testing::AllOf(testing::Ge(0), testing::Le(1))));
}

float coverage(float depth) { return std::clamp(0.5F + depth, 0.0F, 1.0F); }

// This is the test of Zalesak (1979).
TEST(MappedSmoke2D, TurnsASlottedDisc) {
  constexpr int frames = 157;
  const Field disc = field_of(Grid(2, {100, 100, 1}), [](vec3 p) {
    const float slot = std::min(2.5F - std::abs(p.x - 50), 85 - p.y);
    return coverage(std::min(15 - std::hypot(p.x - 50, p.y - 75), -slot));
  });
  expect_half_of_maccormacks_error(
      disc, frames, [](vec3 p, float) { return 2 * pi / frames * vec3(50 - p.y, p.x - 50, 0); });
}

// This is the flow of LeVeque (1996), which reverses halfway.
TEST(LongMappedSmoke, DeformsABallAndBringsItBack) {
  constexpr int side = 64;
  constexpr int frames = 64;
  constexpr float period = 1.5F;
  const Field ball = field_of(Grid(3, ivec3(side)), [](vec3 p) {
    return coverage(0.15F * side - glm::distance(p, vec3(0.35F * side)));
  });
  expect_half_of_maccormacks_error(ball, frames, [](vec3 p, float time) {
    const vec3 once = glm::sin(pi / side * p);
    const vec3 twice = glm::sin(2 * pi / side * p);
    return side * period / frames * std::cos(pi * time) *
           vec3(2 * once.x * once.x * twice.y * twice.z, -twice.x * once.y * once.y * twice.z,
                -twice.x * twice.y * once.z * once.z);
  });
}

Field ball_at(const Grid& grid, vec3 centre) {
  centre.z = grid.dim() == 3 ? centre.z : 0.5F;
  return field_of(grid, [&](vec3 p) { return coverage(4 - glm::distance(p, centre)); });
}

TEST_P(MappedSmoke, ArrivesWholeInAWindAndFadesAsItShould) {
  const Grid grid = grid_of(64, 24, 16);
  const Scene scene{.dissipation = 1, .transport = TransportKind::mapped};
  const Field arrived =
      carried(ball_at(grid, vec3(8)), scene, 12, [](vec3, float) { return vec3(3.25F, 0.5F, 0); });
  Field exact = ball_at(grid, {47, 14, 8});
  for_each_cell(grid.cells(), [&](ivec3 cell) { exact[cell] *= std::exp(-0.5F); });
  EXPECT_LT(error_of(arrived, exact), 0.03);
}

TEST_P(MappedSmoke, IsNotBroughtBackByAirThatComesInThroughAnOpenSide) {
  const Grid grid = grid_of(40, 16, 16);
  const Field blown = carried(ball_at(grid, {1, 8, 8}), {.transport = TransportKind::mapped}, 8,
                              [](vec3, float) { return vec3(2, 0, 0); });
  EXPECT_EQ(bounds_above(blown, 1e-3F).lo.x, 16);
}

TEST_P(MappedSmoke, DoesNotPassAPlateThatIsThinnerThanACell) {
  const Grid grid = grid_of(40, 20, 16);
  for (const int ratio : {1, 3}) {
    for (const float speed : {0.0F, -0.3F}) {
      const Shape plate{.kind = ShapeKind::box, .size = {0.01F, 4, 4}, .velocity = {speed, 0, 0}};
      const Scene scene{
          .obstacles = {plate}, .transport = TransportKind::mapped, .result_ratio = ratio};
      // The wind knows nothing of the plate.
      const Field blown = carried(ball_at(grid, {12, 10, 8}), scene, 5,
                                  [](vec3, float) { return vec3(1.3F, 0, 0); });
      const float wall = place_solid(plate, blown.grid(), {.frame = 5}).centre.x;
      EXPECT_NEAR(static_cast<float>(bounds_above(blown, 0).hi.x), wall - 0.5F, 1.01F);
    }
  }
}

TEST_P(MappedSmoke, LeavesTheSolversMotionAsItIsAndHasSharperEdges) {
  const Grid grid = dim() == 2 ? grid_of(48, 64, 1) : grid_of(20, 32, 20);
  Scene scene{
      .emitters = {{.shape = Emitter::ball({0.5F, 0.15F, 0.5F}, 0.1F), .speed = 0.5F, .dye = 0.5F}},
      .buoyancy = 1};
  Solver soft(grid, scene, 1);
  scene.transport = TransportKind::mapped;
  Solver sharp(grid, scene, 1);
  soft.skip(24);
  sharp.skip(24);
  EXPECT_EQ(largest_difference(soft.velocity(), sharp.velocity()), 0);
  const Field& density = sharp.frame().density;
  EXPECT_NEAR(total(density) / total(soft.frame().density), 1, 0.15);
  EXPECT_NEAR(total(sharp.frame().channels[0].values) / total(density), 0.5, 0.005);
  const auto veil_of = [](const Field& smoke) {
    return std::ranges::count_if(to_array(smoke).values,
                                 [](float value) { return value > 0.01F && value < 0.2F; });
  };
  EXPECT_LT(veil_of(density), 0.9 * static_cast<double>(veil_of(soft.frame().density)));
}

double squared_slopes(const Field& field) {
  double sum = 0;
  for_each_cell(field.samples(), [&](ivec3 cell) {
    for (int axis = 0; axis < field.grid().dim(); ++axis)
      sum += std::pow(field[cell + unit(axis)] - field[cell - unit(axis)], 2);
  });
  return sum;
}

TEST_P(MappedSmoke, ChangesNoMoreAcrossAResetThanBetweenOtherFrames) {
  const Grid grid = dim() == 2 ? grid_of(64, 96, 1) : grid_of(24, 36, 24);
  Solver solver(grid,
                {.emitters = {{.shape = Emitter::ball({0.5F, 0.15F, 0.5F}, 0.1F), .speed = 0.15F}},
                 .buoyancy = 0.15F,
                 .vorticity = 0.05F,
                 .transport = TransportKind::mapped,
                 .result_ratio = 2},
                1);
  solver.skip(20);
  std::vector<double> changes;
  std::vector<double> sharpenings;
  std::vector<std::size_t> across_resets;
  while (changes.size() < 50) {
    if (solver.smoke().save().mapped.age == 0) across_resets.push_back(changes.size());
    const Field before = solver.frame().density.clone();
    solver.advance();
    changes.push_back(error_of(solver.frame().density, before));
    sharpenings.push_back(
        std::log(squared_slopes(solver.frame().density) / squared_slopes(before)));
  }
  std::erase_if(across_resets, [&](std::size_t i) { return i == 0 || i + 1 == changes.size(); });
  ASSERT_THAT(across_resets.size(), testing::AllOf(testing::Ge(3), testing::Le(16)));
  for (const std::size_t i : across_resets) {
    EXPECT_LT(2 * changes[i] / (changes[i - 1] + changes[i + 1]), 1.1) << i;
    EXPECT_NEAR(sharpenings[i], (sharpenings[i - 1] + sharpenings[i + 1]) / 2, 0.04) << i;
  }
}

TEST_P(MappedSmoke, IsBornWithAnEdgeAsFineAsTheResult) {
  constexpr int ratio = 4;
  const Emitter emitter{.shape = Emitter::ball(vec3(0.5F), 0.25F), .speed = 0};
  Solver solver(grid_of(24, 24, 24),
                {.emitters = {emitter},
                 .buoyancy = 0,
                 .transport = TransportKind::mapped,
                 .result_ratio = ratio},
                1);
  solver.advance();
  const Field& born = solver.frame().density;
  const Solid ball = place_solid(emitter.shape, born.grid(), {});
  for_each_cell(born.samples(), [&](ivec3 cell) {
    const float distance = ball.distance(position_of(cell));
    if (2 * std::abs(distance) < ratio) return;
    ASSERT_NEAR(born[cell], distance < 0 ? 1 : 0, 0.02) << distance;
  });
}

TEST(MappedSmoke2D, TwoEmittersThatTouchLeaveNoSlitAndKeepTheirColours) {
  const Emitter red{
      .shape = Emitter::ball({0.42F, 0.2F, 0}, 0.1F), .speed = 0.3F, .colour = {1, 0, 0}};
  Emitter blue = red;
  blue.shape.position.x = 0.58F;
  blue.density = 0.3F;
  blue.colour = {0, 0, 1};
  Solver solver(Grid(2, {64, 64, 1}),
                {.emitters = {red, blue}, .transport = TransportKind::mapped, .result_ratio = 3},
                1);
  solver.skip(20);
  const FlowFrame frame = solver.frame();
  for (int x = 75; x < 117; ++x) EXPECT_GT((frame.density[{x, 38, 0}]), 0.27) << x;
  const Field& reds = *find_channel(frame.channels, "color_r");
  const Field& blues = *find_channel(frame.channels, "color_b");
  for_each_cell(reds.samples(), [&](ivec3 cell) {
    ASSERT_NEAR(reds[cell] + blues[cell], frame.density[cell], 0.3 * frame.density[cell] + 0.01);
  });
}

}  // namespace
}  // namespace billow
