#include "solver/solver.hpp"

#include <glm/geometric.hpp>

#include "solver/advection.hpp"
#include "solver/emitters.hpp"
#include "support/fields.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(Solving);

Scene centred_plume() {
  return {.emitters = {{.shape = Emitter::ball(vec3(0.5F), 0.13F), .speed = 0.3F, .jitter = 0}},
          .open = {{{true, true}, {true, true}, {true, true}}},
          .buoyancy = 0.8F};
}

Solver after(int frames, const Grid& grid, const Scene& scene, std::uint32_t seed = 1) {
  Solver solver(grid, scene, seed);
  for (int frame = 0; frame < frames; ++frame) solver.advance();
  return solver;
}

TEST_P(Solving, APlumeRisesAlikeAlongEveryAxis) {
  std::vector<float> rises;
  for (int side = 0; side < 2 * dim(); ++side) {
    Scene scene = centred_plume();
    scene.vorticity = 0.1F;
    scene.pressure_tolerance = 1e-5F;
    const vec3 up = vec3(unit(side / 2)) * (side % 2 == 0 ? 1.0F : -1.0F);
    scene.buoyancy_direction = 3.0F * up;
    const Solver solver = after(12, grid_of(20, 20, 20), scene);
    const vec3 shift = centre_of_mass(solver.frame().density) - 0.5F;
    rises.push_back(glm::dot(shift, up));
    EXPECT_LT(glm::length(shift - rises.back() * up), 1e-3);
    EXPECT_NEAR(rises.back(), rises.front(), 1e-3);
    EXPECT_LT(largest_divergence(solver.frame().velocity), 2e-5);
  }
  EXPECT_GT(rises.front(), 0.04);
}

TEST_P(Solving, ASceneMeansTheSameAtAnyResolution) {
  Scene scene = centred_plume();
  scene.emitters[0].shape.position = {0.4F, 0.3F, 0.5F};
  scene.emitters[0].jitter = 0.5F;
  scene.wind = {0.15F, 0, 0};
  scene.dissipation = 0.5F;
  scene.obstacles = {{.position = {0.5F, 0.65F, 0.5F}, .radius = 0.1F, .swing = {0.1F, 0, 0}}};
  const Solver coarse = after(17, grid_of(20, 24, 16), scene);
  const Solver fine = after(17, grid_of(40, 48, 32), scene);
  const vec3 centre = centre_of_mass(fine.frame().density);
  EXPECT_GT(glm::distance(centre, scene.emitters[0].shape.position), 0.08);
  EXPECT_LT(glm::distance(centre, centre_of_mass(coarse.frame().density)), 0.012);
  EXPECT_NEAR(total(fine.frame().density) / total(coarse.frame().density) / (1 << dim()), 1, 0.15);
}

TEST_P(Solving, AWindIsSteadyAndCarriesSmokeAtItsSpeed) {
  Scene scene = centred_plume();
  scene.emitters[0] = {
      .shape = Emitter::ball({0.25F, 0.5F, 0.5F}, 0.15F), .speed = 0, .period = 10, .duty = 0.004F};
  scene.buoyancy = 0;
  scene.wind = {1, 0, 0};  // A cell a frame.
  scene.dissipation = 2;
  const Grid grid = grid_of(40, 24, 12);
  const Solver first = after(1, grid, scene);
  const Solver later = after(13, grid, scene);
  EXPECT_LT(largest_difference(later.frame().velocity,
                               faces_of(grid, [](vec3) { return vec3(1, 0, 0); })),
            1e-5);
  EXPECT_NEAR(centre_of_mass(later.frame().density).x, 0.25 + 12.0 / 40, 1e-4);
  EXPECT_NEAR(total(later.frame().density) / total(first.frame().density), std::exp(-1), 1e-3);
}

TEST_P(Solving, TheSeedChoosesTheGusts) {
  Scene scene = centred_plume();
  scene.emitters[0].jitter = 1;
  const Grid grid = grid_of(18, 24, 12);
  const Solver first = after(3, grid, scene, 1);
  EXPECT_EQ(largest_difference(first.frame().velocity, after(3, grid, scene, 1).frame().velocity),
            0);
  EXPECT_GT(largest_difference(first.frame().velocity, after(3, grid, scene, 2).frame().velocity),
            0.02);
}

TEST_P(Solving, SkippingEmptyTilesChangesNothing) {
  const Grid grid = grid_of(45, 38, 21);
  const Scene scene{
      .emitters = {{.shape = Emitter::ball({0.2F, 0.3F, 0.5F}, 0.08F), .period = 0.25F}}};
  const FaceField velocity =
      faces_of(grid, [](vec3 p) { return vec3(2.6F, std::sin(p.x / 5) * 1.7F, p.y / 50); });
  Smoke sparse(grid, scene);
  Field dense(grid);
  for (int frame = 1; frame <= 10; ++frame) {
    sparse.prepare({.frame = frame}, {2.6F, 1.7F, dim() == 3 ? 0.8F : 0});
    sparse.advance(velocity, {});
    Field scratch(grid);
    Field next(grid);
    advect(dense, velocity, Region(grid.cells()), {.open = scene.open, .cutoff = 1e-4F}, scratch,
           next);
    emit_scalar(place_emitters(scene, grid, {.frame = frame}), "density", next);
    dense = std::move(next);
  }
  EXPECT_LT(sparse.region().cells(), grid.cells().volume() * 3 / 4);
  EXPECT_LT(largest_difference(sparse.density(), dense), 1e-6);
}

TEST_P(Solving, AStrokePushesTheAirAtItsFrameAndPlace) {
  const Scene scene{.emitters = {}, .strokes = {{3, {0.25F, 0.5F, 0.5F}, {1, 0, 0}, 0.15F}}};
  const Grid grid = grid_of(40, 24, 16);
  EXPECT_EQ(largest_difference(after(2, grid, scene).frame().velocity, FaceField(grid)), 0);
  const Solver stirred = after(3, grid, scene);
  const ivec3 middle = grid.size() / 2;
  const float there = stirred.frame().velocity[0][{10, middle.y, middle.z}];
  const float far_off = stirred.frame().velocity[0][{30, middle.y, middle.z}];
  EXPECT_NEAR(there, dim() == 2 ? 0.5 : 0.67, 0.1);  // What projection leaves of a cell a frame.
  EXPECT_LT(std::abs(far_off), 0.02);
}

TEST(Emitters, PuffForTheirShareOfEachPeriod) {
  std::string pattern;
  for (int frame = 1; frame <= 14; ++frame)
    pattern += is_emitting({.period = 0.25F, .duty = 1 / 3.0F}, frame) ? '#' : '.';
  EXPECT_EQ(pattern, "##....##....##");
}

}  // namespace
}  // namespace billow
