#include <glm/geometric.hpp>
#include <numbers>

#include "core/srgb.hpp"
#include "render/black_body.hpp"
#include "render/ray_march.hpp"
#include "render/tone.hpp"
#include "support/fields.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(Drawing);

const Camera from_the_front{.yaw = 0, .pitch = 0};
const RenderOptions unshadowed{.opacity = 3,
                               .shadow = 0,
                               .lit = vec3(0.5F),
                               .shaded = vec3(0),
                               .background = vec3(0),
                               .scattering = 0,
                               .anisotropy = 0};

LinearImage draw(const Subject& subject, const RenderOptions& render,
                 const Camera& camera = from_the_front) {
  return ray_march(light_smoke(subject, render), camera_rays(subject.density.grid(), camera, 1),
                   {65, 65}, Filter::quadratic);
}

Field uniform_field(const Grid& grid, float value) {
  return field_of(grid, [&](vec3) { return value; });
}

Field ball_field(const Grid& grid, vec3 centre, float radius) {
  return field_of(
      grid, [&](vec3 p) { return std::clamp(radius - glm::distance(p, centre), 0.0F, 1.0F); });
}

std::vector<Channel> flame_of(Field flame, float temperature) {
  std::vector<Channel> channels;
  channels.push_back({"temperature", uniform_field(flame.grid(), temperature)});
  channels.push_back({"flame", std::move(flame)});
  return channels;
}

TEST(RayMarching, MatchesBeerLambertThroughAUniformSlab) {
  const Grid grid(3, {90, 40, 13});
  for (const float density : {0.1F, 0.7F, 2.0F}) {
    for (const float yaw : {0.0F, 50.0F}) {
      const LinearImage image =
          draw({uniform_field(grid, density)}, unshadowed, {.yaw = yaw, .pitch = 0});
      const double path = 13.0 / 40 / std::cos(yaw * std::numbers::pi / 180);
      const double alpha = 1 - std::exp(-3 * density * path);
      EXPECT_NEAR(image.at(32, 32).a, alpha, 1e-3);
      EXPECT_NEAR(image.at(32, 32).r, alpha * from_srgb(0.5F), 1e-3);
      EXPECT_EQ(image.at(32, 0), glm::vec4(0));
    }
  }
}

TEST(RayMarching, MatchesTheClosedFormForASlabThatEmitsAndAbsorbs) {
  const Grid grid(3, {90, 40, 13});
  constexpr double path = 13.0 / 40;
  RenderOptions render = unshadowed;
  render.lit = vec3(0);
  render.fire = 5;
  render.exposure = -1;
  for (const float density : {0.0F, 0.5F, 4.0F}) {
    for (const float temperature : {1.2F, 2.0F}) {
      const LinearImage image = draw(
          {uniform_field(grid, density), flame_of(uniform_field(grid, 0.8F), temperature)}, render);
      const double emission = 5 * 0.8 * std::pow(temperature / 2, 4);
      const double extinction = 3.0 * density;
      const double radiance = density == 0
                                  ? emission * path
                                  : emission / extinction * (1 - std::exp(-extinction * path));
      EXPECT_NEAR(image.at(32, 32).r / (radiance / 2), 1, 2e-3) << density << " " << temperature;
    }
  }
}

TEST(RayMarching, ScattersByHenyeyAndGreensteinsPhaseFunction) {
  const Grid grid(3, ivec3(64));
  const Field haze = uniform_field(grid, 0.1F);
  RenderOptions render = unshadowed;
  render.light_azimuth = 0;
  render.anisotropy = 0.5F;
  const float with_the_light = draw({haze}, render).at(32, 32).r;
  const float against_it = draw({haze}, render, {.yaw = 180, .pitch = 0}).at(32, 32).r;
  const double cosine = light_smoke({haze}, render).to_light.z;
  EXPECT_NEAR(against_it / with_the_light, std::pow((1.25 + cosine) / (1.25 - cosine), 1.5), 0.01);
}

TEST(RayMarching, SkippingEmptySpaceChangesNoPixel) {
  const Grid grid(3, {50, 70, 41});
  const Field density = field_of(grid, [](vec3 p) {
    return std::max(std::sin(p.x / 8) * std::sin(p.y / 9) * std::sin(p.z / 7) - 0.7F, 0.0F);
  });
  Volume volume = light_smoke({density}, {});
  const Rays rays = camera_rays(grid, {}, 1);
  for (const Filter filter : {Filter::linear, Filter::quadratic}) {
    volume = light_smoke({density}, {});
    const LinearImage skipping = ray_march(volume, rays, {80, 80}, filter);
    EXPECT_GT(std::ranges::count_if(volume.bricks.values, [](float clear) { return clear > 0; }),
              50);
    std::ranges::fill(volume.bricks.values, 0.0F);
    const LinearImage exhaustive = ray_march(volume, rays, {80, 80}, filter);
    for (std::size_t i = 0; i < exhaustive.pixels.size(); ++i)
      ASSERT_LT(glm::distance(skipping.pixels[i], exhaustive.pixels[i]), 2e-3F);
  }
}

TEST(RayMarching, TheGroundTakesTheShadowOnTheSideAwayFromTheLight) {
  const Grid grid(3, ivec3(64));
  RenderOptions render{.light_azimuth = -90, .ground = true};
  const Field ball = ball_field(grid, {32, 24, 32}, 9);
  const Camera from_above{.yaw = 0, .pitch = 89};
  const LinearImage image = draw({ball}, render, from_above);
  EXPECT_LT(image.at(48, 32).r, 0.5F * image.at(16, 32).r);
  render.ground = false;
  EXPECT_EQ(draw({ball}, render, from_above).at(16, 32), glm::vec4(0));
}

TEST_P(Drawing, SmokeShadowsItselfOnTheSideAwayFromTheLight) {
  const Grid grid = grid_of(48, 40, 36);
  const LinearImage image =
      draw({ball_field(grid, vec3(grid.size()) / 2.0F, 16)}, {.light_azimuth = -90});
  EXPECT_GT(image.at(22, 22).r, 1.1F * image.at(42, 22).r);
  EXPECT_GT(image.at(22, 22).r, 1.5F * image.at(42, 42).r);
}

TEST(SkyLight, LeavesACreaseDarkerThanTheBulgesBesideIt) {
  const Grid grid(3, ivec3(64));
  const Field left = ball_field(grid, {20, 32, 32}, 14);
  const Field both = field_of(
      grid, [&](vec3 p) { return std::max(left[ivec3(p)], left[ivec3(64 - p.x, p.y, p.z)]); });
  RenderOptions render{
      .opacity = 100, .light_azimuth = 180, .lit = vec3(0), .shaded = vec3(0.5F), .scattering = 0};
  const auto crease_over_bulge = [&] {
    const LinearImage image = draw({both}, render);
    return image.at(32, 32).r / image.at(20, 32).r;
  };
  EXPECT_LT(crease_over_bulge(), 0.7F);
  render.occlusion = 0;
  EXPECT_GT(crease_over_bulge(), 0.9F);
}

TEST_P(Drawing, AFlameLightsTheSmokeNearItInItsOwnColour) {
  const Grid grid = grid_of(64, 64, 64);
  const vec3 middle = vec3(grid.size()) / 2.0F;
  const Field haze = uniform_field(grid, 0.05F);
  const std::vector<Channel> fire = flame_of(ball_field(grid, middle, 6), 2);
  const LinearImage dark = draw({haze}, {});
  const LinearImage lit = draw({haze, fire}, {});
  const glm::vec4 near = lit.at(42, 42) - dark.at(42, 42);
  const glm::vec4 far = lit.at(56, 56) - dark.at(56, 56);
  EXPECT_GT(near.r, 1.5F * far.r);
  EXPECT_GT(far.r, 0);
  EXPECT_GT(near.r, 10 * near.b);
}

TEST_P(Drawing, SmokeHasTheColourOfItsChannels) {
  const Grid grid = grid_of(40, 40, 20);
  const Field density = uniform_field(grid, 0.5F);
  const vec3 colour(0.9F, 0.4F, 0.1F);
  std::vector<Channel> colours;
  colours.reserve(3);
  for (int c = 0; c < 3; ++c)
    colours.push_back({std::string(colour_names[c]), uniform_field(grid, 0.5F * colour[c])});
  const glm::vec4 ratio =
      draw({density, colours}, unshadowed).at(32, 32) / draw({density}, unshadowed).at(32, 32);
  EXPECT_LT(glm::distance(ratio, glm::vec4(colour, 1)), 1e-4F);
}

TEST_P(Drawing, UpIsUpAndAnObstacleWithASmoothEdgeHidesWhatIsBehindIt) {
  const Grid grid = grid_of(40, 40, 20);
  const Field upper_back =
      field_of(grid, [](vec3 p) { return p.y > 20 && p.z < 4 ? 50.0F : 0.0F; });
  const Solid ball{.centre = {20, 30, dim() == 3 ? 12 : 0.5F}, .half = vec3(4), .round = vec3(1)};
  RenderOptions render = unshadowed;
  render.obstacle = {1, 0, 0};
  const LinearImage image = draw({upper_back, {}, {&ball, 1}}, render);
  EXPECT_GT(image.at(16, 18).g, 0.2F);
  EXPECT_EQ(image.at(16, 50).g, 0);
  EXPECT_GT(image.at(32, 18).r, 0.2F);
  EXPECT_EQ(image.at(32, 18).g, 0);

  const LinearImage alone = draw({Field(grid), {}, {&ball, 1}}, render);
  EXPECT_GT(std::ranges::count_if(alone.pixels,
                                  [](glm::vec4 pixel) { return pixel.a > 0.1F && pixel.a < 0.9F; }),
            20);
}

TEST(BlackBody, HasTheHueOfTheStandardIlluminantA) {
  // Illuminant A is a black body at 2856 K, with the chromaticity x = 0.44757, y = 0.40745.
  const vec3 light = black_body(2856);
  EXPECT_NEAR(light.g / light.r, 0.448, 0.01);
  EXPECT_NEAR(light.b / light.r, 0.126, 0.01);
  EXPECT_NEAR(light.r, std::pow(2856.0 / 2000, 4), 1e-3);
  EXPECT_EQ(black_body(-5), vec3(0));
}

TEST(ToneCurve, ShowsEachColourOfAPresetAsItself) {
  LinearImage ramp(256, 1);
  for (int x = 0; x < 256; ++x)
    ramp.at(x, 0) = {light_shown_as(vec3(static_cast<float>(x) / 255)), 1};
  const Image shown = tone_mapped(ramp, vec3(0), Alpha::opaque);
  for (int x = 0; x < 256; ++x) EXPECT_NEAR(shown.at(x, 0)[0], x, x < 250 ? 0 : 4);
}

TEST(ToneCurve, GivesAFlameWithNoSmokeEnoughAlphaToBeSeen) {
  LinearImage flame(1, 1);
  flame.at(0, 0) = {0.5F, 0.2F, 0, 0};
  const Image shown = tone_mapped(flame, vec3(0), Alpha::straight);
  EXPECT_EQ(shown.at(0, 0)[0], 255);
  EXPECT_NEAR(shown.at(0, 0)[3], 128, 1);
}

TEST_P(Drawing, RayPacketsOfEveryWidthGiveTheSamePicture) {
  // The ball reaches past two sides of the grid, where the filters clamp.
  const Grid grid = grid_of(20, 70, 9);
  const Field ball = ball_field(grid, {16, 30, 0}, 10);
  const std::vector<Channel> flame = flame_of(ball_field(grid, {8, 20, 0}, 6), 2);
  std::optional<LinearImage> first;
  on_each_instruction_set([&] {
    const LinearImage image = draw({ball, flame}, {}, {});
    if (!first) first = image;
    for (std::size_t i = 0; i < image.pixels.size(); ++i)
      ASSERT_LT(glm::distance(image.pixels[i], first->pixels[i]), 0.01);
  });
  EXPECT_GT(std::ranges::count_if(first->pixels, [](glm::vec4 pixel) { return pixel.a > 0.5F; }),
            50);
}

}  // namespace
}  // namespace billow
