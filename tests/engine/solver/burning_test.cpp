#include "solver/solver.hpp"
#include "support/fields.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(Burning);

/// One puff of fuel in the first frame, in air that nothing lifts.
Scene still_fire(float fuel, float temperature) {
  return {.emitters = {{.shape = Emitter::ball(vec3(0.5F), 0.15F),
                        .density = 0,
                        .speed = 0,
                        .period = 100,
                        .duty = 1 / 2400.0F,
                        .temperature = temperature,
                        .fuel = fuel}},
          .open = all_sides_open,
          .buoyancy = 0,
          .pressure_tolerance = 1e-5F,
          .fire = {.ignition = 0.5F,
                   .burn_rate = 2,
                   .heat = 1.5F,
                   .soot = 0.25F,
                   .expansion = 0,
                   .cooling = 0,
                   .lift = 0}};
}

const Field& channel_of(const Solver& solver, std::string_view name) {
  return *find_channel(solver.frame().channels, name);
}

float in_the_middle(const Field& field) { return field[field.grid().size() / 2]; }

TEST_P(Burning, FuelLastsItsAmountOverTheBurnRateAndLeavesItsHeatAndSoot) {
  Solver solver(grid_of(24, 24, 24), still_fire(0.7F, 1), 1);
  for (int frame = 0; frame < 12; ++frame) {
    solver.advance();
    const float left = std::max(0.7F - 2 * static_cast<float>(frame) / frames_per_second, 0.0F);
    EXPECT_NEAR(in_the_middle(channel_of(solver, fuel_name)), left, 1e-5);
    EXPECT_NEAR(in_the_middle(channel_of(solver, flame_name)), std::sqrt(left), 1e-4);
    EXPECT_NEAR(in_the_middle(channel_of(solver, temperature_name)), 1 + 1.5F * (0.7F - left),
                1e-5);
    EXPECT_NEAR(in_the_middle(solver.frame().density), 0.25F * (0.7F - left), 1e-5);
  }
}

TEST_P(Burning, ColdFuelDoesNotBurn) {
  Solver solver(grid_of(24, 24, 24), still_fire(0.7F, 0.49F), 1);
  solver.skip(6);
  EXPECT_FLOAT_EQ(in_the_middle(channel_of(solver, fuel_name)), 0.7F);
  EXPECT_EQ(total(channel_of(solver, flame_name)) + total(solver.frame().density), 0);
}

TEST_P(Burning, HeatCoolsExponentially) {
  Scene scene = still_fire(0, 2);
  scene.fire.cooling = 1.5F;
  Solver solver(grid_of(24, 24, 24), scene, 1);
  for (int frame = 0; frame < 24; ++frame) {
    solver.advance();
    EXPECT_NEAR(in_the_middle(channel_of(solver, temperature_name)),
                2 * std::exp(-1.5 * frame / 24), 1e-5);
  }
}

TEST_P(Burning, HeatGivesTheGasTheMomentumThatSmokeOfTheSameLiftDoes) {
  Scene hot = still_fire(0, 2);
  hot.fire.lift = 0.25F;
  Scene smoky = still_fire(0, 0);
  smoky.emitters[0].density = 2;
  smoky.buoyancy = 0.25F;
  Solver by_heat(grid_of(24, 24, 24), hot, 1);
  Solver by_smoke(grid_of(24, 24, 24), smoky, 1);
  by_heat.skip(12);
  by_smoke.skip(12);
  EXPECT_GT(centre_of_mass(channel_of(by_heat, temperature_name)).y, 0.51F);
  EXPECT_LT(largest_difference(by_heat.frame().velocity, by_smoke.frame().velocity), 1e-4F);
}

TEST_P(Burning, GasGainsVolumeByTheExponentialOfTheFuelThatItBurns) {
  // Each bit of gas has the divergence expansion × burn rate while it burns, so it grows by the
  // factor exp(expansion × fuel). A dye marks the gas.
  Scene scene = still_fire(1, 10);
  scene.emitters[0].dye = 1;
  scene.fire.expansion = 0.6F;
  Solver solver(grid_of(64, 64, 48), scene, 1);
  solver.advance();
  double expected = 0;
  const Field& fuel = channel_of(solver, fuel_name);
  for_each_cell(fuel.samples(),
                [&](ivec3 cell) { expected += fuel[cell] * std::exp(0.6 * fuel[cell]); });
  for (int frame = 0; frame < 14; ++frame) {
    double burning = 0;
    const Field& left = channel_of(solver, fuel_name);
    const Field& temperature = channel_of(solver, temperature_name);
    for_each_cell(left.samples(), [&](ivec3 cell) {
      if (temperature[cell] >= 0.5F) burning += std::min(left[cell], 2 / frames_per_second);
    });
    solver.advance();
    double outflow = 0;
    for_each_cell(left.samples(), [&](ivec3 cell) {
      for (const Field& u : solver.frame().velocity)
        outflow += u[cell + unit(u.stagger())] - u[cell];
    });
    EXPECT_NEAR(outflow, 0.6 * burning, 0.005 * burning + 0.1);
  }
  EXPECT_LT(total(channel_of(solver, fuel_name)), 1);
  // Advection blurs the rim of the fuel, which then burns out sooner.
  EXPECT_NEAR(total(channel_of(solver, dye_name)) / expected, 0.94, 0.06);
}

TEST_P(Burning, AnEmittersColourIsCarriedMultipliedByTheDensity) {
  Scene scene;
  scene.emitters[0] = {
      .shape = Emitter::ball({0.5F, 0.1F, 0.5F}, 0.15F), .speed = 0.5F, .colour = {1, 0.5F, 0}};
  scene.dissipation = 0.5F;
  Solver solver(grid_of(24, 24, 24), scene, 1);
  solver.skip(10);
  const double smoke = total(solver.frame().density);
  EXPECT_EQ(largest_difference(channel_of(solver, "color_r"), solver.frame().density), 0);
  EXPECT_NEAR(total(channel_of(solver, "color_g")) / smoke, 0.214, 0.002);
  EXPECT_EQ(total(channel_of(solver, "color_b")), 0);
}

}  // namespace
}  // namespace billow
