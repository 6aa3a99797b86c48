#include <gmock/gmock.h>

#include "engine/surface/meshes.hpp"
#include "formats/json.hpp"
#include "formats/meshes/bobj.hpp"
#include "formats/meshes/mesh_file.hpp"
#include "preset/texture.hpp"
#include "support/files.hpp"
#include "support/recordings.hpp"
#include "support/shots.hpp"
#include "support/vdb.hpp"
#include "surface/mesh_sequence.hpp"

namespace billow {
namespace {

using testing::HasSubstr;

TEST(MeshFiles, ABobjIsReadAndEveryCutOrWrongCountIsRefused) {
  const Mesh ball = sphere_mesh(1);
  const std::string whole = bobj_of(ball);
  EXPECT_EQ(read_bobj(*bytes_in_memory(whole)).triangles, ball.triangles);
  const auto cause = [](const std::string& bytes) {
    return refusal([&] { read_bobj(*bytes_in_memory(bytes)); });
  };
  for (std::size_t size = 0; size < whole.size(); ++size)
    ASSERT_NE(cause(whole.substr(0, size)), "no error");
  EXPECT_THAT(cause("\xff\xff\xff\x7f"), HasSubstr("the limits are"));
  EXPECT_THAT(cause(whole.substr(0, whole.size() - 1) + '\1'), HasSubstr("not among its 8"));
}

TEST(MeshFiles, AnObjWithQuadsAndSplitVerticesIsOneSurfaceThatMovesAsItsVerticesDo) {
  const TemporaryFolder folder;
  for (int frame = 1; frame <= 3; ++frame) {
    write_file(folder / fmt::format("sheet_{}.obj", frame),
               fmt::format("mtllib gone.mtl\nusemtl water\nv 0 {0} 0\nv 0 {0} 1\nv 1 {0} 1\nv 1 "
                           "{0} 0\nv 1 {0} 0\nv 1 {0} 1\nv 2 {0} 0\n"
                           "vt 0 0\nvn 0 1 0\nf 1/1/1 2/1/1 3/1/1 4/1/1\nf -3//1 -2//1 -1//1\n",
                           0.5 * frame));
  }
  const Mesh mesh = MeshSequence({.path = folder / ""}).read(1).mesh;
  EXPECT_EQ(mesh.positions.size(), 5);
  EXPECT_EQ(mesh.area(), 1.5);
  EXPECT_THAT(mesh.velocities, testing::Each(vec3(0, 0.5, 0)));
  for (const char* damaged :
       {"<html>404</html>\n", "v 0 0 0\nv 0 0 1\n", "v 0 0 0\nv 0 0 1\nv 1 0 0\nf 1 2 3\nf 1 2"}) {
    write_file(folder / "sheet_2.obj", damaged);
    EXPECT_THAT(refusal([&] { MeshSequence({.path = folder / ""}); }),
                HasSubstr("sheet_2.obj: it is"));
  }
}

TEST(MeshFiles, ASheetThatFacesDownIsTurnedEvenIfOnlyOneFrameHasIt) {
  const TemporaryFolder folder;
  for (int frame = 1; frame <= 20; ++frame)
    write_file(folder / fmt::format("{}.obj", frame),
               frame == 2 ? "v 0 0 0\nv 1 0 0\nv 0 0 1\nf 1 2 3\n" : "# No liquid\n");
  EXPECT_EQ(MeshSequence({.path = folder / ""}).read(1).mesh.normals().at(0), vec3(0, 1, 0));
}

TEST(MeshFiles, ALevelSetGivesItsSurfaceInTheWorldAndTheVelocityBesideIt) {
  const TemporaryFolder folder;
  Array distance(Grid(3, ivec3(24)), 1);
  Array velocity(distance.grid, 3);
  for_each_cell(distance.grid.cells(), [&](ivec3 p) {
    *distance.at(p) = std::min(glm::distance(position_of(p), vec3(12)) - 8, 3.0F);
    velocity.at(p)[0] = 0.01F * position_of(p).y;
  });
  const glm::dmat4 to_world(0.25, 0, 0, 0, 0, 0.25, 0, 0, 0, 0, 0.25, 0, 7, 0, 0, 1);
  write_vdb(folder / "liquid_1.vdb",
            std::array{VdbGrid{"surface", GridReader(distance), to_world},
                       VdbGrid{"vel", GridReader(velocity), to_world}},
            {});
  const Mesh mesh = MeshSequence({.path = folder / ""}).read(0).mesh;
  const std::vector<vec3> normals = mesh.normals();
  ASSERT_GT(mesh.positions.size(), 500);
  for (std::size_t i = 0; i < normals.size(); ++i) {
    ASSERT_NEAR(glm::dot(mesh.positions[i] - vec3(10, 3, 3), normals[i]), 2, 0.06);
    ASSERT_LT(glm::distance(mesh.velocities[i], vec3(0.01F * mesh.positions[i].y, 0, 0)), 1e-4);
  }
}

TEST(MeshFiles, ABakeWritesPlyInTheInputsWorldAndNoGrids) {
  const TemporaryFolder folder;
  Mesh ball = sphere_mesh(4);
  for (vec3& position : ball.positions) position += vec3(50, 0, 0);
  ball.velocities.assign(ball.positions.size(), {0, 2, 0});
  write_text_ply(folder / "ball_7.ply", ball);
  const Preset preset = texture_preset(folder / "ball_7.ply", "builtin:foam",
                                       {"surface.samples=2000", "picture.height=32"});
  const auto bake_to = [&](const std::vector<std::string>& formats) {
    bake(preset, {.folder = folder / "out", .exports = {formats}});
  };
  EXPECT_THAT(refusal([&] { bake_to({"vdb"}); }), HasSubstr("needs smoke"));
  bake_to({"ply", "png"});
  const Mesh written = read_ply(folder / "out/ply/frame_0007.ply");
  EXPECT_NEAR(static_cast<double>(written.positions.size()), 2000, 900);
  EXPECT_NEAR(written.area(), ball.area(), 1e-3);
  EXPECT_EQ(written.positions.front(), ball.positions.front());
  EXPECT_NEAR(written.velocities.back().y, 2, 1e-5);
  EXPECT_EQ(read_png(folder / "out/png/frame_0007.png").height, 32);

  const std::string whole = contents_of(folder / "out/ply/frame_0007.ply");
  const auto cause = [&](const std::string& bytes) {
    write_file(folder / "ball_7.ply", bytes);
    return refusal([&] { MeshSequence({.path = folder / "ball_7.ply"}); });
  };
  for (const std::size_t size :
       {std::size_t{0}, std::size_t{100}, whole.size() / 3, whole.size() - 5})
    EXPECT_THAT(cause(whole.substr(0, size)), HasSubstr("ball_7.ply: it ")) << size;
  EXPECT_THAT(
      cause("ply\nformat ascii 1.0\nelement vertex 900000000\nproperty float x\nend_header\n"),
      HasSubstr("the limits are"));
}

TEST(MeshFiles, BlendersLiquidLiesWhereBlenderShowsIt) {
  const std::filesystem::path cache = shared_data("blender_liquid");
  if (cache.empty()) GTEST_SKIP() << "the reference data is not there";
  const MeshSequence meshes({.path = cache});
  const Json facts = parse_json(contents_of(cache / "facts.json"));
  for (const auto& [frame, known] : facts.at("stats").items()) {
    const Mesh mesh = meshes.read(std::stoi(frame) - 1).mesh;
    EXPECT_NEAR(static_cast<double>(mesh.triangles.size()), known.at("triangles").get<double>(), 8);
    for (int axis = 0; axis < 3; ++axis) {
      const auto [least, most] =
          std::ranges::minmax(mesh.positions, {}, [&](vec3 p) { return p[axis]; });
      EXPECT_NEAR(least[axis], known.at("world_min")[axis].get<double>(), 1e-4);
      EXPECT_NEAR(most[axis], known.at("world_max")[axis].get<double>(), 1e-4);
    }
  }
}

}  // namespace
}  // namespace billow
