#include "solver/solid.hpp"

#include <glm/geometric.hpp>

#include "grid/calculus.hpp"
#include "solver/placing.hpp"
#include "solver/smoke.hpp"
#include "support/fields.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(Obstacles);

Solid placed(const Shape& obstacle, const Grid& grid, int frame = 0) {
  std::vector<Solid> solids;
  place_solids({.obstacles = {obstacle}}, grid, {.frame = frame}, solids);
  return solids.front();
}

TEST(Solids, HaveExactDistances) {
  const Grid grid(3, {200, 100, 50});
  const vec3 centre(100, 50, 25);
  const Solid sphere = placed({.radius = 0.1F}, grid);
  EXPECT_NEAR(sphere.distance(centre + vec3(3, 4, 12)), 3, 1e-4);
  const Solid box = placed({.kind = ShapeKind::box, .size = {0.2F, 0.4F, 0.1F}}, grid);
  EXPECT_NEAR(box.distance(centre), -5, 1e-4);
  EXPECT_NEAR(box.distance(centre + vec3(13, 24, 0)), 5, 1e-4);
  const Solid cylinder =
      placed({.kind = ShapeKind::cylinder, .radius = 0.05F, .length = 0.4F, .axis = Axis::x}, grid);
  EXPECT_NEAR(cylinder.distance(centre + vec3(19, 0, 0)), -1, 1e-4);
  EXPECT_NEAR(cylinder.distance(centre + vec3(0, 6, 8)), 5, 1e-4);
  EXPECT_NEAR(cylinder.distance(centre + vec3(24, 0, 8)), 5, 1e-4);
}

TEST(Solids, MoveAndSwing) {
  const Grid grid(3, {200, 100, 50});
  const Shape obstacle{.velocity = {0.24F, 0, 0}, .swing = {0, 0.1F, 0}, .period = 4};
  const Solid solid = placed(obstacle, grid, 24);  // After a second, a quarter of the swing.
  EXPECT_LT(glm::distance(solid.centre, vec3(124, 60, 25)), 1e-3);
  EXPECT_LT(glm::distance(solid.velocity, vec3(1, 0, 0)), 0.03);
}

TEST_P(Obstacles, RaysAndNormalsAgreeWithDistances) {
  const Grid grid = grid_of(40, 30, 20);
  Dice dice(1);
  int hits = 0;
  for (int trial = 0; trial < 600; ++trial) {
    const Solid solid = placed({.kind = static_cast<ShapeKind>(trial % 3),
                                .radius = 0.2F,
                                .size = {0.5F, 0.3F, 0.2F},
                                .length = 0.5F,
                                .axis = static_cast<Axis>(dice.whole(0, 2))},
                               grid);
    const vec3 from = position_of(dice.cell(grid.cells()));
    const vec3 way = position_of(dice.cell(grid.cells())) - from;
    if (way == vec3(0)) continue;
    const std::optional<Solid::Hit> hit = solid.intersect(from, way);
    for (int i = 0; i <= 20; ++i) {
      const float t = static_cast<float>(i) / 20;
      const float distance = solid.distance(from + t * way);
      if (std::abs(distance) > 1e-3F) {
        ASSERT_EQ(distance < 0, hit && hit->enter <= t && t <= hit->leave);
      }
    }
    if (!hit) continue;
    ++hits;
    const vec3 point = from + hit->enter * way;
    ASSERT_NEAR(solid.distance(point + 0.1F * solid.normal(point)), 0.1, 2e-3);
  }
  EXPECT_GT(hits, 100);
}

/// Blows smoke at an obstacle with a wind that ignores it, and checks every frame.
void blow_at(const Shape& obstacle, const Grid& grid, float speed,
             FunctionRef<void(const Field&, const Solid&)> check) {
  Scene scene{.emitters = {{.shape = Emitter::ball({0.5F, 0.15F, 0.5F}, 0.12F)}},
              .obstacles = {obstacle}};
  const FaceField wind = faces_of(grid, [&](vec3) { return vec3(0.3F, speed, 0); });
  Smoke smoke(grid, scene);
  std::vector<Solid> solids;
  for (int frame = 1; frame <= 14; ++frame) {
    place_solids(scene, grid, {.frame = frame}, solids);
    smoke.prepare({.frame = frame}, {0.3F, speed, 0});
    smoke.advance(wind, solids);
    check(smoke.density(), solids.front());
  }
}

TEST_P(Obstacles, SmokeIsNeverInsideOne) {
  const Grid grid = grid_of(26, 40, 18);
  int touching = 0;
  for (const ShapeKind kind : {ShapeKind::sphere, ShapeKind::box, ShapeKind::cylinder}) {
    const Shape obstacle{.kind = kind,
                         .position = {0.4F, 0.33F, 0.5F},
                         .radius = 0.1F,
                         .velocity = {0.3F, -0.2F, 0}};
    blow_at(obstacle, grid, 1.7F, [&](const Field& density, const Solid& solid) {
      for_each_cell(grid.cells(), [&](ivec3 p) {
        const float distance = solid.distance(position_of(p));
        touching += distance < 1 && density[p] > 0.5F ? 1 : 0;
        if (distance < 0) {
          ASSERT_EQ(density[p], 0);
        }
      });
    });
  }
  EXPECT_GT(touching, 100);
}

TEST_P(Obstacles, SmokeNeverPassesAPlateThinnerThanACell) {
  const Grid grid = grid_of(26, 40, 18);
  for (const float plate_speed : {0.0F, -0.3F, 0.9F}) {
    const Shape plate{.kind = ShapeKind::box,
                      .position = {0.5F, 0.5F, 0.5F},
                      .size = {3, 0.004F, 3},
                      .velocity = {0, plate_speed, 0}};
    double below = 0;
    blow_at(plate, grid, 4.6F, [&](const Field& density, const Solid& solid) {
      for_each_cell(grid.cells(), [&](ivec3 p) {
        const float height = position_of(p).y - solid.centre.y;
        if (height > 0) {
          ASSERT_EQ(density[p], 0) << "plate speed " << plate_speed;
        }
        below += height > -2 ? density[p] : 0;
      });
    });
    EXPECT_GT(below, 10);
  }
}

}  // namespace
}  // namespace billow
