#include <glm/geometric.hpp>

#include "render/ray_march.hpp"
#include "support/fields.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(Drawing);

constexpr RenderOptions white_on_black{
    .opacity = 3, .shadow = 0, .lit = vec3(1), .shaded = vec3(0), .background = vec3(0)};

Image draw(const Field& density, const RenderOptions& render, const Camera& camera, Alpha alpha,
           std::span<const Solid> solids = {}) {
  const Volume volume = light_smoke(to_array(density), solids, render);
  return ray_march(volume, render, camera_rays(density.grid(), camera, 1), {65, 65}, alpha);
}

TEST(RayMarching, MatchesBeerLambertThroughAUniformSlab) {
  const Grid grid(3, {90, 40, 13});
  for (const float density : {0.1F, 0.7F, 2.0F}) {
    for (const float yaw : {0.0F, 50.0F}) {
      const Image image = draw(field_of(grid, [&](vec3) { return density; }), white_on_black,
                               {.yaw = yaw, .pitch = 0}, Alpha::straight);
      const double path = 13.0 / 40 / std::cos(yaw * M_PI / 180);
      EXPECT_NEAR(image.at(32, 32)[3], 255 * (1 - std::exp(-3 * density * path)), 0.51);
      EXPECT_EQ(image.at(32, 32)[0], 255);  // Straight alpha.
      EXPECT_EQ(image.at(32, 0)[3], 0);
    }
  }
}

TEST(RayMarching, SkippingEmptySpaceChangesNoPixel) {
  const Grid grid(3, {50, 70, 41});
  const Field density = field_of(grid, [](vec3 p) {
    return std::max(std::sin(p.x / 5) * std::sin(p.y / 6) * std::sin(p.z / 4) - 0.6F, 0.0F);
  });
  Volume volume = light_smoke(to_array(density), {}, {});
  const Rays rays = camera_rays(grid, {}, 1);
  const Image skipping = ray_march(volume, {}, rays, {80, 80}, Alpha::opaque);
  EXPECT_GT(std::count(volume.bricks.values.begin(), volume.bricks.values.end(), 0), 50);
  std::fill(volume.bricks.values.begin(), volume.bricks.values.end(), 1);
  volume.occupied = grid.cells();
  const Image exhaustive = ray_march(volume, {}, rays, {80, 80}, Alpha::opaque);
  for (std::size_t i = 0; i < exhaustive.rgba.size(); ++i)
    ASSERT_NEAR(skipping.rgba[i], exhaustive.rgba[i], 1);
}

TEST_P(Drawing, SmokeShadowsItselfOnTheSideAwayFromTheLight) {
  const Grid grid = grid_of(48, 40, 36);
  const Field ball = field_of(
      grid, [&](vec3 p) { return glm::distance(p, vec3(grid.size()) / 2.0F) < 16 ? 1.0F : 0.0F; });
  RenderOptions render;
  render.light_azimuth = -90;
  const Image image = draw(ball, render, {.yaw = 0, .pitch = 0}, Alpha::opaque);
  EXPECT_GT(image.at(22, 22)[0], image.at(42, 22)[0] + 8);
  EXPECT_GT(image.at(22, 22)[0], image.at(42, 42)[0] + 40);
}

TEST_P(Drawing, UpIsUpAndAnObstacleHidesWhatIsBehindIt) {
  const Grid grid = grid_of(40, 40, 20);
  const Field upper_back =
      field_of(grid, [](vec3 p) { return p.y > 20 && p.z < 4 ? 50.0F : 0.0F; });
  const Solid ball{.centre = {20, 30, dim() == 3 ? 12 : 0.5F}, .half = vec3(4), .round = vec3(1)};
  RenderOptions render = white_on_black;
  render.obstacle = {1, 0, 0};
  const Image image = draw(upper_back, render, {.yaw = 0, .pitch = 0}, Alpha::opaque, {&ball, 1});
  EXPECT_GT(image.at(16, 18)[1], 240);
  EXPECT_EQ(image.at(16, 50)[1], 0);
  EXPECT_GT(image.at(32, 18)[0], 80);
  EXPECT_EQ(image.at(32, 18)[1], 0);
}

}  // namespace
}  // namespace billow
