#include "methods/guided/steering.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <glm/glm.hpp>
#include <numbers>

#include "support/fields.hpp"
#include "support/files.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(SteeringByLook);

float ripple(float position, float wavelength) {
  return std::cos(2 * std::numbers::pi_v<float> * position / wavelength);
}

/// Returns smoke that fades out over `width` cells around x = 24 + `bump_at` the place.
Field wall_of_smoke(const Grid& grid, float width, FunctionRef<float(vec3)> bump_at) {
  return field_of(
      grid, [&](vec3 p) { return std::clamp(0.1F + (24 + bump_at(p) - p.x) / width, 0.0F, 1.0F); });
}

Look look_in_flow(const Field& density, vec3 flow) {
  const Grid& grid = density.grid();
  return LookMeter(grid, ScratchPool())
      .measure(density, Region(grid.cells()),
               faces_of(grid.coarsened(4), [&](vec3) { return flow; }));
}

TEST_P(SteeringByLook, ReliefIsFoundInTheOctaveAndAtThePlaceOfTheBumps) {
  const Grid grid = grid_of(48, 96, 16);
  const auto look_with = [&](float height, float wavelength) {
    const auto bump_at = [&](vec3 p) { return p.y < 48 ? height * ripple(p.y, wavelength) : 0; };
    return look_in_flow(wall_of_smoke(grid, 8, bump_at), {0, 1, 0});
  };
  for (const ReliefMap& flat : look_with(0, 8).relief) EXPECT_LT(flat.mean(), 1e-4);
  const Look fine = look_with(1, 6);
  const Look wide = look_with(3, 20);
  EXPECT_GT(fine.relief[0].mean(), 3 * fine.relief[2].mean());
  EXPECT_GT(wide.relief[2].mean(), 2 * wide.relief[0].mean());

  const Field deviations = fine.relief[0].deviations(2);
  const int depth = deviations.grid().size().z / 2;
  EXPECT_GT((deviations[{6, 5, depth}]), 0.3);
  EXPECT_LT((deviations[{6, 19, depth}]), -1);
  EXPECT_EQ((deviations[{0, 5, depth}]), 0);
}

TEST(SteeringByLookIn3D, StreaksAlongTheFlowHaveAThirdOfTheRelief) {
  const Field ridges =
      wall_of_smoke(Grid(3, {48, 32, 32}), 8, [](vec3 p) { return 2 * ripple(p.z, 10); });
  const float as_ripples = look_in_flow(ridges, {0, 0, 1}).relief[1].mean();
  EXPECT_GT(as_ripples, 0.2);
  EXPECT_NEAR(look_in_flow(ridges, {0, 1, 0}).relief[1].mean() / as_ripples, 1.0 / 3, 0.03);
}

TEST(SteeringByLookIn3D, HolesDeepInTheSmokeHardlyCount) {
  const Grid grid(3, ivec3(56));
  const auto relief_with_holes = [&](float from, float to) {
    const Field ball = field_of(grid, [&](vec3 p) {
      const float radius = glm::distance(p, grid.cells().middle());
      const bool is_hole = radius > from && radius < to && ripple(p.x, 7) * ripple(p.y, 7) > 0;
      return is_hole ? 0 : 1 - glm::smoothstep(20.0F, 26.0F, radius);
    });
    return look_in_flow(ball, {0, 1, 0}).relief[0].mean();
  };
  EXPECT_LT(relief_with_holes(0, 8), 0.2 * relief_with_holes(20, 28));
}

TEST_P(SteeringByLook, TheVeilIsAsWideAsTheSmokeTakesToFadeOut) {
  const auto aslant = [](vec3 p) { return 0.113F * p.y; };
  for (const float width : {10.0F, 20.0F}) {
    const Field wall = wall_of_smoke(grid_of(48, 96, 16), width, aslant);
    const Look look = look_in_flow(wall, {0, 1, 0});
    EXPECT_NEAR(look.veil, 0.09 * width, 0.01 * width);
    EXPECT_NEAR(measure_veil(wall, Region(wall.samples())), look.veil, 1e-4);
  }
  const Look of_none = look_in_flow(Field(grid_of(8, 8, 8)), vec3(0));
  EXPECT_EQ(of_none.veil + of_none.relief[2].mean(), 0);
}

const Grid few_blocks(2, {24, 4, 1});

Look even_look(float relief, float veil = 0.8F) {
  Look look{.veil = veil};
  for (ReliefMap& map : look.relief) {
    map = {field_of(few_blocks, [](vec3) { return 1.0F; }),
           field_of(few_blocks, [&](vec3) { return relief; })};
  }
  return look;
}

WantedLook even_wish(float relief, float veil = 0.4F) {
  return {
      {relief, relief, relief}, {Field(few_blocks), Field(few_blocks), Field(few_blocks)}, veil};
}

TEST(SteeringLoop, SettlesWithoutHuntingAndRecoversFromAReliefThatIsOutOfReach) {
  Steering steering;
  float relief = 0.01F;
  // In this model the relief lags behind the confinement, by three coarse cells of travel.
  const auto run = [&](float wanted, int frames) {
    float largest_error = 0;
    for (int frame = 0; frame < frames; ++frame) {
      const Controls controls = steering.update(even_look(relief), even_wish(wanted), 0.5F);
      relief += (0.2F + controls.confinement[1][ivec3(0)] - relief) / 6;
      largest_error = std::max(largest_error, std::abs(relief / wanted - 1));
    }
    return largest_error;
  };
  run(0.3F, 100);
  EXPECT_LT(run(0.3F, 500), 0.005);
  run(3, 500);
  run(0.25F, 80);
  EXPECT_LT(run(0.25F, 500), 0.02);
}

TEST(SteeringLoop, APlaceThatShouldBeRougherIsStirredAndACalmerOneDamped) {
  WantedLook wanted = even_wish(0.3F);
  for (Field& deviations : wanted.deviations)
    deviations = field_of(few_blocks, [](vec3 p) { return p.x < 12 ? 0.5F : -0.5F; });
  const Controls controls = Steering().update(even_look(0.3F), wanted, 1);
  const ivec3 rough(2, 2, 0);
  const ivec3 calm(20, 2, 0);
  EXPECT_NEAR(controls.seeding[rough] / controls.seeding[calm], std::numbers::e, 1e-3);
  EXPECT_EQ(controls.damping[rough], 0);
  EXPECT_NEAR(controls.damping[calm], 1, 1e-4);
  for (const Field& confinement : controls.confinement)
    EXPECT_GT(confinement[rough], confinement[calm] + 0.1);
}

TEST(SteeringLoop, SmokeThatLacksBillowsIsNotFrayedInstead) {
  const auto controls_for = [](float fine, float billows) {
    Look look = even_look(0.3F);
    look.relief[0].angles.fill(fine);
    look.relief[1].angles.fill(billows);
    return Steering().update(look, even_wish(0.3F), 1);
  };
  const Controls right = controls_for(0.3F, 0.3F);
  const Controls flat = controls_for(0.3F, 0.1F);
  const ivec3 block(2, 2, 0);
  EXPECT_NEAR(flat.confinement[0][block], right.confinement[0][block], 1e-4);
  EXPECT_NEAR(flat.seeding[block], right.seeding[block], 1e-4);
  EXPECT_GT(flat.confinement[1][block], right.confinement[1][block] + 0.1);
  EXPECT_GT(flat.lift, 1.5 * right.lift);
  EXPECT_GT(controls_for(0.2F, 0.1F).seeding[block], 1.4 * right.seeding[block]);
}

TEST(SteeringLoop, EdgesAreThinnedOrBlurredUntilTheyAreTheExamples) {
  const auto controls_for = [](float measured, float wanted) {
    return Steering().update(even_look(0.3F, measured), even_wish(0.3F, wanted), 1);
  };
  const Controls crisp = controls_for(0.7F, 0.4F);
  EXPECT_EQ(crisp.softness + crisp.blur + crisp.thinning, 0);
  const Controls hazy = controls_for(1.2F, 0.4F);
  EXPECT_TRUE(hazy.softness == 0 && hazy.blur == 0 && hazy.thinning > 0.5F);
  const Controls advected = controls_for(0.75F, 0.75F);
  EXPECT_TRUE(advected.softness == 1 && advected.blur + advected.thinning == 0);
  const Controls foggy = controls_for(0.9F, 1.5F);
  EXPECT_TRUE(foggy.softness == 1 && foggy.blur > 0 && foggy.thinning == 0);
}

TEST(SteeringLoop, SmokeTurnsSoftOverSeveralFramesWhenTheExampleDoesAtOnce) {
  Steering steering;
  Controls controls = steering.update(even_look(0.3F), even_wish(0.3F, 0.4F), 1);
  for (int frame = 0; frame < 15; ++frame) {
    const float last = controls.softness;
    steering.steer_edges(0.8F, even_wish(0.3F, 0.8F), controls);
    EXPECT_LT(controls.softness, last + 0.1);
  }
  EXPECT_EQ(controls.softness, 1);
}

TEST_P(SteeringByLook, EachPlaceWantsTheReliefOfThePlaceThatItIsMatchedWith) {
  Preset preset = small_preset(dim());
  preset.upres = 4;
  preset.target.grid = grid_of(12, 24, 4);
  preset.source.grid = preset.fine_grid();
  const Grid grid = preset.fine_grid();
  const Field density =
      wall_of_smoke(grid, 8, [](vec3 p) { return p.y < 48 ? ripple(p.y, 6) : 0; });
  const FaceField upward = faces_of(grid, [](vec3) { return vec3(0, 1, 0); });

  // The lower half is matched with the source's upper one, which is smooth, and the other way
  // round.
  PatchLattice matches(grid, 8);
  for_each_cell(grid.coarsened(8).cells(), [&](ivec3 tile) {
    matches.set_match(tile, {.offset = {0, tile.y < 6 ? 48 : -48, 0}});
  });
  const WantedLook wanted = LookChooser(setup_of(preset)).wanted({1, density, upward, {}}, matches);
  const int depth = grid.size().z / 8;
  EXPECT_LT((wanted.deviations[0][{6, 5, depth}]), -1);
  EXPECT_GT((wanted.deviations[0][{6, 19, depth}]), 0.3);
  EXPECT_NEAR(wanted.relief[0], look_in_flow(density, {0, 1, 0}).relief[0].mean(), 1e-4);

  preset.options<TransferOptions>().strength = 4;
  preset.options<GuidedOptions>().sharpness = 1;
  const WantedLook changed =
      LookChooser(setup_of(preset)).wanted({1, density, upward, {}}, matches);
  EXPECT_NEAR(changed.relief[1] / wanted.relief[1], 2, 1e-4);
  EXPECT_NEAR(changed.veil / wanted.veil, 0.5, 1e-4);
}

}  // namespace

}  // namespace billow
