#include <fmt/format.h>
#include <gmock/gmock.h>

#include "formats/pictures/png.hpp"
#include "formats/volumes/vdb.hpp"
#include "grid/interpolation.hpp"
#include "pipeline/smoke/smoke_pipeline.hpp"
#include "solver/placing.hpp"
#include "solver/solver.hpp"
#include "support/fields.hpp"
#include "support/files.hpp"
#include "support/recordings.hpp"
#include "support/shapes.hpp"
#include "support/shots.hpp"
#include "support/vdb.hpp"

namespace billow {
namespace {

using testing::HasSubstr;

IN_2D_AND_3D(ShapesInARun);

Preset with_obstacle(int dim, const std::string& members) {
  return changed({}, {"method=none", dim == 2 ? "target.size=[40,40]" : "target.size=[40,40,40]",
                      fmt::format("target.obstacles=[{{{}}}]", members)});
}

Solid first_solid(const Preset& preset, int frame = 1) {
  const SmokeSetup run = setup_of(preset);
  return place_solid(run.target.scene.obstacles.at(0), run.target.grid, {.frame = frame},
                     run.target.scene.context);
}

std::string mesh_at(const std::string& path) {
  return fmt::format(R"("shape":"mesh","resolution":32,"path":"{}")", path);
}

/// The largest gap between the distances of two solids, within two cells of the second.
float gap_between(const Solid& solid, const Solid& truth, int dim) {
  float gap = 0;
  for_each_cell(truth.bounds(2).clipped(Grid(dim, ivec3(40)).cells()), [&](ivec3 cell) {
    gap = std::max(gap,
                   std::abs(solid.distance(position_of(cell)) - truth.distance(position_of(cell))));
  });
  return gap;
}

TEST_P(ShapesInARun, AMeshOfABoxIsThatBoxWhicheverWayItFacesOrIsTurned) {
  const TemporaryFolder folder;
  for (const bool is_inside_out : {false, true}) {
    const std::string file =
        write_box(folder / "box.obj", {10, 20, 30}, {14, 22, 34}, 6, is_inside_out);
    for (const std::string turn : {"[0,0,0]", "[0,0,30]", "[0,0,90]"}) {
      const std::string place = R"(,"position":[0.4,0.55,0.5],"rotation":)" + turn;
      const Solid mesh =
          first_solid(with_obstacle(dim(), mesh_at(file) + R"(,"radius":0.2)" + place));
      const Solid box =
          first_solid(with_obstacle(dim(), R"("shape":"box","size":[0.4,0.2,0.4])" + place));
      EXPECT_LT(gap_between(mesh, box, dim()), 0.7) << turn;
      const vec3 eye = box.centre + vec3(30, 3, 0);
      EXPECT_NEAR(mesh.intersect(eye, box.centre - eye).value_or(Solid::Hit{}).enter,
                  box.intersect(eye, box.centre - eye).value_or(Solid::Hit{9}).enter, 0.005);
      EXPECT_EQ(box.is_plain(), turn != "[0,0,30]");
    }
  }
  const Solid turned = first_solid(
      with_obstacle(dim(), R"("shape":"box","size":[0.5,0.05,0.5],"rotation":[0,0,45])"));
  EXPECT_LT(turned.distance(turned.centre + vec3(5, 5, 0)), 0);
  EXPECT_GT(turned.distance(turned.centre + vec3(5, -5, 0)), 5);
}

TEST(Shapes, ALevelSetOfABallIsThatBall) {
  const TemporaryFolder folder;
  Array distances(Grid(3, ivec3(24)), 1);
  for_each_cell(distances.grid.cells(), [&](ivec3 cell) {
    *distances.at(cell) = std::min(glm::distance(position_of(cell), vec3(12)) - 8, 3.0F);
  });
  const std::string file = folder / "ball.vdb";
  write_vdb(file, std::array{VdbGrid{"surface", GridReader(distances), glm::dmat4(1)}}, {});
  const Solid ball = first_solid(with_obstacle(
      3, fmt::format(R"("radius":0.2,"shape":"level_set","resolution":32,"path":"{}")", file)));
  Dice dice(1);
  for (int trial = 0; trial < 50; ++trial) {
    const vec3 way = glm::normalize(vec3(dice.real(-1, 1), dice.real(-1, 1), dice.real(-1, 1)));
    const float height = dice.real(-1, 1);
    EXPECT_NEAR(ball.distance(vec3(20) + (8 + height) * way), height, 0.15);
  }
}

TEST(Shapes, AnOpenMeshIsASheetThatNoPathCrosses) {
  const TemporaryFolder folder;
  const Preset preset =
      with_obstacle(3, mesh_at(write_box(folder / "floor.obj", vec3(0), vec3(1), 1)) +
                           R"(,"radius":0.4,"thickness":0.001)");
  EXPECT_THAT(open_shot(preset)->notes(), testing::ElementsAre(HasSubstr("floor.obj is open")));
  const Solid sheet = first_solid(preset);
  Dice dice(1);
  for (int trial = 0; trial < 50; ++trial) {
    const vec3 above(dice.real(8, 32), dice.real(22, 30), dice.real(8, 32));
    EXPECT_TRUE(sheet.blocks(above, {dice.real(8, 32), 18, dice.real(8, 32)}));
    EXPECT_FALSE(sheet.blocks(above, {20, 22, 20}));
  }
}

TEST_P(ShapesInARun, APictureIsWhatStandsOutFromItsBackground) {
  const TemporaryFolder folder;
  for (const int kind : {0, 1, 2}) {
    Image picture(200, 120);
    for_each_cell({ivec3(0), {200, 120, 1}}, [&](ivec3 pixel) {
      // The shape is an L, whose foot is at the bottom of the picture.
      const bool is_in = Box{{20, 10, 0}, {50, 110, 1}}.contains(pixel) ||
                         Box{{20, 80, 0}, {120, 110, 1}}.contains(pixel);
      std::fill_n(picture.at(pixel.x, pixel.y), 3, is_in == (kind == 1) ? 230 : 20);
      picture.at(pixel.x, pixel.y)[3] = is_in || kind > 0 ? 255 : 0;
    });
    write_png(folder / "l.png", picture, Alpha::straight);
    const Solid solid = first_solid(with_obstacle(
        dim(), fmt::format(R"("shape":"picture","radius":0.25,"thickness":0.5,"path":"{}")",
                           (folder / "l.png").string())));
    EXPECT_NEAR(solid.distance(solid.centre + vec3(5, -7, 0)), -3, 0.15);
    EXPECT_NEAR(solid.distance(solid.centre + vec3(5, 0, 0)), 4, 0.15);
    EXPECT_EQ(solid.distance(solid.centre + vec3(5, -7, 11)) > 0, dim() == 3);
  }
}

TEST(Shapes, ThatCannotBeReadAreRefusedByName) {
  const TemporaryFolder folder;
  write_file(folder / "points.obj", "v 0 0 0\nv 1 1 1\n");
  write_png(folder / "blank.png", Image(8, 8), Alpha::straight);
  const auto refusal_of = [&](const char* shape, const char* name) {
    return refusal([&] {
      open_shot(with_obstacle(3, fmt::format(R"("shape":"{}","path":"{}")", shape,
                                             *name != 0 ? (folder / name).string() : "")));
    });
  };
  EXPECT_THAT(refusal_of("mesh", ""), testing::ContainsRegex("target.obstacles.0.*needs a path"));
  EXPECT_THAT(refusal_of("mesh", "gone.obj"), HasSubstr("gone.obj"));
  EXPECT_THAT(refusal_of("mesh", "points.obj"), HasSubstr("points.obj"));
  EXPECT_THAT(refusal_of("mesh", "blank.png"), HasSubstr("is for shape=picture"));
  EXPECT_THAT(refusal_of("picture", "blank.png"), HasSubstr("nothing in it stands out"));
}

TEST(Shapes, ASequenceOfMeshesMovesAndPushesTheAir) {
  const TemporaryFolder folder;
  // Its left side stands still, and its right one moves by a cell in each frame.
  for (int frame = 0; frame <= 4; ++frame)
    write_box(folder / fmt::format("box_{}.obj", frame), vec3(0), {8 + frame, 8, 8});
  Preset preset = changed(with_obstacle(2, mesh_at(folder.path()) + R"(,"radius":0.1)"),
                          {"target.emitters=[]", "frames=3"});
  const Solid third = first_solid(preset, 3);
  EXPECT_NEAR(third.distance({16, 20, 0.5}), 0, 0.1);
  EXPECT_NEAR(third.distance({27, 20, 0.5}), 0, 0.1);
  EXPECT_NEAR(third.velocity_at({27, 20, 0.5}).x, 1, 0.1);
  EXPECT_NEAR(third.velocity_at({16, 20, 0.5}).x, 0, 0.1);
  EXPECT_GT(last_array(preset, "target_velocity").at({28, 20, 0})[0], 0.3);
  EXPECT_NEAR(first_solid(changed(preset, {"target.obstacles.0.frame_offset=-2"}), 3)
                  .distance({25, 20, 0.5}),
              0, 0.1);
}

TEST(Shapes, AreAbsentInTheEmptyFramesOfASequence) {
  const TemporaryFolder folder;
  write_file(folder / "box_1.obj", "# nothing yet\n");
  write_box(folder / "box_2.obj", vec3(0), vec3(1));
  write_box(folder / "box_3.obj", vec3(1), vec3(1));
  const Preset preset = with_obstacle(2, mesh_at(folder.path()) + R"(,"radius":0.1)");
  for (const int frame : {1, 2, 3}) {
    const Solid solid = first_solid(preset, frame);
    EXPECT_EQ(solid.bounds(0).clipped(Grid(2, ivec3(40)).cells()).empty(), frame != 2);
    EXPECT_EQ(solid.velocity_at({24, 20, 0.5}), vec3(0));
  }
  EXPECT_GT(std::ranges::max(last_array(changed(preset, {"frames=4"})).values), 0);
}

TEST(Shapes, AndKeyframesThatMissTheRunGetANote) {
  const TemporaryFolder folder;
  for (const int frame : {1001, 1002})
    write_box(folder / fmt::format("box_{}.obj", frame), vec3(5), vec3(6));
  const auto notes_on = [](const std::string& members) {
    return open_shot(with_obstacle(3, members))->notes();
  };
  using testing::ElementsAre;
  EXPECT_THAT(notes_on(mesh_at(folder.path())), ElementsAre(HasSubstr("numbered 1001 to 1002")));
  EXPECT_THAT(notes_on(mesh_at(folder.path()) + R"(,"frame_offset":1000,"space":"world")"),
              ElementsAre(HasSubstr("target.obstacles.0 lies outside the domain, which reaches "
                                    "from [-0.5, 0, -0.5] to [0.5, 1, 0.5]")));
  EXPECT_THAT(notes_on(R"("position":{"keys":[[1,[-1,0.5,0.5]],[9,[0.5,0.5,0.5]]]})"),
              ElementsAre());
  EXPECT_THAT(notes_on(R"("radius":{"keys":[[1001,0.1],[1009,0.2]]})"),
              ElementsAre(HasSubstr("keyframes of target.obstacles.0.radius all lie outside")));
}

TEST(Shapes, InTheWorldLieWhereTheCachesOwnUnitsAndAxesSay) {
  const TemporaryFolder folder;
  Preset plume = changed(small_preset(3), {"method=none", "upres=2", "frames=3", "vdb.up_axis=z"});
  bake(plume, {.folder = folder / "cache", .exports = {{"vdb"}}});
  // The cache is 14×20×12 cells with y up, one unit high, and stands on the origin with z up.
  const auto in_the_world = [&](const std::string& members) {
    return first_solid(
        changed(with_obstacle(3, members + R"(,"space":"world")"),
                {"target.path=" + (folder / "cache").string(), "target.files.add_obstacles=true"}));
  };
  const Solid box = in_the_world(R"("shape":"box","position":[0.1,0.15,0.6],"size":[0.2,0.3,0.4])");
  EXPECT_LT(glm::distance(box.centre, vec3(9, 12, 3)), 1e-4);
  EXPECT_LT(glm::distance(box.half, vec3(2, 4, 3)), 1e-4);
  EXPECT_TRUE(box.is_plain());
  const Solid mesh =
      in_the_world(mesh_at(write_box(folder / "box.obj", {0, 0, 0.4}, {0.2, 0.3, 0.8})));
  EXPECT_LT(gap_between(mesh, box, 3), 0.5);
}

TEST(Shapes, LieInAPartOfTheDomainAsTheyDoInTheWhole) {
  const Shape shape{.position = {0.3F, 0.6F, 0.5F}, .velocity = {0.5F, 0, 0}};
  const Solid whole = place_solid(shape, Grid(3, {40, 60, 20}), {.frame = 3});
  const Solid part = place_solid(shape, Grid(3, {16, 20, 8}), {.frame = 3},
                                 {.part = {{2, 10, 1}, {10, 20, 5}}, .whole = {20, 30, 10}});
  EXPECT_LT(glm::distance(part.centre + vec3(4, 20, 2), whole.centre), 1e-5);
  EXPECT_EQ(part.half, whole.half);
}

TEST_P(ShapesInARun, AnEmitterFillsItsShapeAndBlowsItsOwnWay) {
  const Grid grid = grid_of(24, 24, 24);
  Solver solver(grid,
                {.emitters = {{.shape = {.kind = ShapeKind::box, .size = {0.25F, 0.5F, 0.25F}},
                               .speed = 1,
                               .jitter = 0,
                               .direction = {-3, 0, 0}}},
                 .open = all_sides_open,
                 .buoyancy = 0},
                1);
  solver.advance();
  EXPECT_NEAR(total(solver.smoke().density()), dim() == 2 ? 72 : 432, 1e-3);
  solver.skip(6);
  const vec3 centre = centre_of_mass(solver.smoke().density());
  EXPECT_LT(centre.x, 0.46);
  EXPECT_NEAR(centre.y, 0.5, 0.002);
}

TEST_P(ShapesInARun, AVortexTurnsTheAirAtItsSpeed) {
  const Grid grid = grid_of(32, 32, 8);
  Solver solver(grid,
                {.emitters = {},
                 .vortices = {{.axis = {0, 0, 2}, .radius = 0.125F, .speed = 0.3F, .rate = 100}},
                 .open = all_sides_open},
                1);
  solver.skip(3);
  const float middle = dim() == 2 ? 0.5F : 4;
  EXPECT_NEAR(interpolate(solver.velocity(), {20, 16, middle}).y, 0.4, 0.02);
  EXPECT_NEAR(interpolate(solver.velocity(), {16, 20, middle}).x, -0.4, 0.02);
}

TEST(Shapes, AStrokeStirsAlongAllThreeAxes) {
  const Preset preset = changed(
      small_preset(3), {"method=none", "frames=1", "target.emitters=[]", "target.obstacles=[]",
                        "target.strokes=[[1,0.5,0.5,0.25,0,0,1,0.15]]"});
  EXPECT_EQ(parse_preset(format_preset(preset)), preset);
  const Array velocity = last_array(preset, "target_velocity");
  EXPECT_GT(velocity.at({3, 5, 2})[2], 0.1);
  EXPECT_LT(velocity.at({3, 5, 5})[2], 0.05);
}

TEST_P(ShapesInARun, AnImportedTargetGoesAroundObstaclesOnlyIfItIsAskedTo) {
  const TemporaryFolder folder;
  const Preset plume = changed(small_preset(dim()),
                               {"method=direct", "frames=16", "target.obstacles=[]", "upres=2"});
  bake(plume, {.folder = folder.path(), .exports = {{"npz"}}});
  const Preset plain = changed(plume, {"method=none", "target.path=" + folder.path().string()});
  const Preset ignoring =
      changed(plain, {R"(target.obstacles=[{"position":[0.5,0.55,0.5],"radius":0.1}])"});
  const Array free = last_array(plain);
  EXPECT_EQ(last_array(ignoring), free);

  const Preset obstructed = changed(ignoring, {"target.files.add_obstacles=true"});
  const Array density = last_array(obstructed);
  const Solid ball = place_solid(obstructed.target.scene.obstacles[0], density.grid, {});
  glm::dvec3 sums(0);  // Of the free smoke in the ball, all of it, and all of the obstructed smoke.
  for_each_cell(density.grid.cells(), [&](ivec3 cell) {
    const bool is_inside = ball.distance(position_of(cell)) < 0;
    ASSERT_TRUE(!is_inside || *density.at(cell) == 0);
    sums += glm::dvec3(is_inside ? *free.at(cell) : 0, *free.at(cell), *density.at(cell));
  });
  EXPECT_GT(sums.x, 0.04 * sums.y);
  EXPECT_GT(sums.z, sums.y - 0.6 * sums.x) << "the smoke must go around it, and not vanish in it";
  const Array cut =
      last_array(changed(obstructed, {"target.files.deflect=false"}), "target_density");
  const Array whole = last_array(plain, "target_density");
  const Solid coarse_ball = place_solid(obstructed.target.scene.obstacles[0], cut.grid, {});
  for_each_cell(cut.grid.cells(), [&](ivec3 cell) {
    ASSERT_EQ(*cut.at(cell), coarse_ball.distance(position_of(cell)) < 0 ? 0 : *whole.at(cell));
  });
  const Preset aside = changed(obstructed, {"target.obstacles.0.position=[9,9,9]"});
  EXPECT_LT(
      largest_difference(last_array(aside, "target_density"), last_array(plain, "target_density")),
      0.01);
}

}  // namespace
}  // namespace billow
