#include <gmock/gmock.h>

#include <glm/gtc/matrix_transform.hpp>

#include "engine/surface/meshes.hpp"
#include "formats/meshes/mesh_file.hpp"
#include "support/files.hpp"
#include "support/recordings.hpp"
#include "surface/mesh_motion.hpp"
#include "surface/mesh_sequence.hpp"

namespace billow {
namespace {

using testing::HasSubstr;

const std::string square_obj = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0.5\nf 1 2 3 4\n";
const std::string square_ply =
    "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float "
    "z\n"
    "element face 1\nproperty uchar flags\nproperty list uchar int vertex_indices\nend_header\n"
    "0 0 0\n1 0 0\n1 1 0\n0 1 0.5\n7 4 0 1 2 3\n";

void expect_the_square(const Mesh& mesh) {
  EXPECT_THAT(mesh.positions,
              testing::ElementsAre(vec3(0), vec3(1, 0, 0), vec3(1, 1, 0), vec3(0, 1, 0.5)));
  EXPECT_THAT(mesh.triangles, testing::ElementsAre(ivec3(0, 1, 2), ivec3(0, 2, 3)));
}

std::string with_each(std::string_view text, char from, std::string_view to) {
  std::string changed;
  for (const char c : text) changed += c == from ? std::string(to) : std::string(1, c);
  return changed;
}

TEST(MeshText, IsTheSameHoweverItWasSaved) {
  for (const auto& [text, parse] : {std::pair{square_obj, &parse_obj}, {square_ply, &parse_ply}}) {
    std::string utf16 = "\xFF\xFE";
    for (const char c : text) utf16 += {c, '\0'};
    for (const std::string& saved : {text, "\xEF\xBB\xBF" + text, utf16,
                                     with_each(text, '\n', "\r"), with_each(text, '\n', "\r\n"),
                                     with_each(text, ' ', " \t"), text.substr(0, text.size() - 1)})
      expect_the_square(parse(saved));
  }
  expect_the_square(
      parse_obj("vt 0\nv 0 0 0 1 1 1\nv +1 0 0\nv 1 \\\n1 0\nv 0 1 5e-1\nf 1/1 2 -2 4 # part 5\n"));
}

TEST(MeshText, AFaultNamesItsLine) {
  for (const char* line :
       {"v nan 0 0", "v 0 0 1e999", "v 0,5 0 0", "v 0 0", "f 1 2 9", "f 0 1 2", "f 1 2 -5"})
    EXPECT_THAT(refusal([&] { parse_obj(square_obj + line + "\n"); }), HasSubstr("in line 6: "))
        << line;
}

TEST(MeshFiles, ABinaryPlyOfEitherByteOrderIsReadAndNoCountIsTrusted) {
  for (const bool is_big : {false, true}) {
    std::string bytes = fmt::format(
        "ply\nformat binary_{}_endian 1.0\nelement vertex 4\nproperty double x\nproperty int16 "
        "y\nproperty float z\n"
        "element face 1\nproperty list uchar uint vertex_index\nproperty list int float "
        "texcoord\nend_header\n",
        is_big ? "big" : "little");
    const auto add = [&](auto number) {
      append_number(bytes, number);
      if (is_big) std::reverse(bytes.end() - sizeof number, bytes.end());
    };
    for (const vec3 p : parse_obj(square_obj).positions) {
      add(double{p.x});
      add(static_cast<std::int16_t>(p.y));
      add(p.z);
    }
    add(std::uint8_t{4});
    for (const int corner : {0, 1, 2, 3}) add(corner);
    expect_the_square(parse_ply(bytes + std::string(4, '\0')));
    for (std::size_t size = 0; size <= bytes.size(); ++size)
      ASSERT_NE(refusal([&] { parse_ply(bytes.substr(0, size)); }), "no error");
    add(500'000'000);
    EXPECT_THAT(refusal([&] { parse_ply(bytes); }),
                HasSubstr("a list texcoord claims 500000000 entries"));
  }
}

std::string obj_of(const Mesh& mesh) {
  std::string text;
  for (const vec3 p : mesh.positions) text += fmt::format("v {} {} {}\n", p.x, p.y, p.z);
  for (const ivec3 t : mesh.triangles)
    text += fmt::format("f {} {} {}\n", t.x + 1, t.y + 1, t.z + 1);
  return text;
}

constexpr vec3 drop_step(0.1F, 0.4F, -0.05F);

/// A ball of radius 1 that has other vertices in each frame.
Mesh remeshed_drop(int frame) {
  Mesh ball = sphere_mesh(6 + frame);
  const glm::mat3 turn(glm::rotate(glm::mat4(1), static_cast<float>(frame), vec3(1, 2, 3)));
  for (vec3& position : ball.positions)
    position = turn * position + static_cast<float>(frame) * drop_step;
  return ball;
}

/// A square of gentle waves with z up.
Mesh wavy_pool(int side, float phase) {
  Mesh pool;
  for_each_cell({ivec3(0), {side + 1, side + 1, 1}}, [&](ivec3 p) {
    const vec3 place = vec3(p) / static_cast<float>(side);
    pool.positions.emplace_back(place.x, place.y, 0.02F * std::sin(9 * place.x - phase));
    const int own = p.x + (side + 1) * p.y;
    if (p.x < side && p.y < side)
      add_polygon(std::array{own, own + 1, own + side + 2, own + side + 1}, pool);
  });
  return pool;
}

void expect_the_drops_motion(const MeshSequence& meshes, float tolerance) {
  for (int index = 0; index < meshes.frames(); ++index) {
    for (const vec3 velocity : meshes.read(index).mesh.velocities)
      ASSERT_LT(glm::distance(velocity, drop_step), tolerance) << index;
  }
}

std::string finding_on(const MeshSequence& meshes, Aspect aspect) {
  return std::ranges::find(meshes.findings(), aspect, &ImportFinding::aspect)->text("surface");
}

TEST(MeshMotion, OfRemeshedFramesIsEstimatedAndNoLastLineNeedsAnEnd) {
  const TemporaryFolder folder;
  for (int frame = 0; frame < 3; ++frame) {
    const std::string text = obj_of(remeshed_drop(frame));
    write_file(folder / fmt::format("{}.obj", frame), text.substr(0, text.size() - frame % 2));
  }
  expect_the_drops_motion(MeshSequence({.path = folder / ""}), 0.02F);

  const std::string text = obj_of(remeshed_drop(1));
  write_file(folder / "1.obj", text.substr(0, text.rfind("\nf")));
  EXPECT_THAT(refusal([&] { MeshSequence({.path = folder / ""}); }),
              HasSubstr("1.obj: it is truncated"));
}

TEST(MeshMotion, OfEachDropIsItsOwn) {
  const auto two_drops = [](int frame) {
    Mesh both = remeshed_drop(frame);
    const Mesh first = both;
    for (const vec3 position : first.positions) both.positions.push_back(vec3(4, 0, 0) - position);
    for (const ivec3 t : first.triangles)
      both.triangles.push_back(ivec3(t.x, t.z, t.y) + static_cast<int>(first.positions.size()));
    return both;
  };
  const std::vector<vec3> moves = displacements(two_drops(0), two_drops(1));
  for (std::size_t i = 0; i < moves.size(); ++i)
    ASSERT_LT(glm::distance(moves[i], i < moves.size() / 2 ? drop_step : -drop_step), 0.005);
}

TEST(MeshMotion, OfWavesDoesNotDragThePoolAlong) {
  // The waves travel by 0.05.
  for (const vec3 move : displacements(wavy_pool(40, 0), wavy_pool(41, 0.45F)))
    ASSERT_LT(std::hypot(move.x, move.y), 0.005);
}

TEST(MeshMotion, ShowsTheFrameRateOfTheVelocities) {
  const TemporaryFolder folder;
  for (int frame = 0; frame < 3; ++frame) {
    Mesh drop = remeshed_drop(frame);
    drop.velocities.assign(drop.positions.size(), 60.0F * drop_step);
    write_text_ply(folder / fmt::format("{}.ply", frame), drop);
  }
  EXPECT_EQ(MeshSequence({.path = folder / ""}).fps(), 60);
  expect_the_drops_motion(MeshSequence({.path = folder / ""}), 1e-5F);
  const MeshSequence as_set({.path = folder / "", .fps = 24});
  EXPECT_EQ(as_set.fps(), 24);
  EXPECT_THAT(finding_on(as_set, Aspect::velocity), HasSubstr("surface.fps"));

  for (int frame = 0; frame < 3; ++frame) {
    Mesh drop = remeshed_drop(frame);
    drop.velocities.resize(drop.positions.size());
    write_text_ply(folder / fmt::format("{}.ply", frame), drop);
  }
  expect_the_drops_motion(MeshSequence({.path = folder / ""}), 0.02F);
}

TEST(MeshFiles, AnOldBlenderCacheGivesItsFinalMeshesWithTheirVelocities) {
  const TemporaryFolder folder;
  for (int frame = 0; frame < 3; ++frame) {
    const Mesh drop = remeshed_drop(frame);
    std::string velocities;
    append_number(velocities, static_cast<int>(drop.positions.size()));
    for (std::size_t i = 0; i < drop.positions.size(); ++i)
      append_number(velocities, 16.0F * drop_step);
    write_file(folder / fmt::format("fluidsurface_final_000{}.bobj.gz", frame),
               gzip(bobj_of(drop)));
    write_file(folder / fmt::format("fluidsurface_final_000{}.bvel.gz", frame), gzip(velocities));
  }
  for (int frame = 0; frame < 4; ++frame)
    write_file(folder / fmt::format("fluidsurface_preview_000{}.bobj.gz", frame),
               gzip(bobj_of(sphere_mesh(1))));
  const MeshSequence meshes({.path = folder / ""});
  EXPECT_EQ(meshes.read(2).mesh.positions, tidied(remeshed_drop(2)).positions);
  EXPECT_EQ(meshes.fps(), 24);
  expect_the_drops_motion(meshes, 0.01F);
}

TEST(MeshFiles, APoolShowsWhichAxisIsUp) {
  const TemporaryFolder folder;
  Mesh pool = wavy_pool(8, 0);
  write_file(folder / "pool.obj", obj_of(pool));
  EXPECT_TRUE(MeshSequence({.path = folder / ""}).is_z_up());
  EXPECT_FALSE(MeshSequence({.path = folder / "", .up_axis = UpAxis::y}).is_z_up());
  for (vec3& position : pool.positions) std::swap(position.y, position.z);
  write_file(folder / "pool.obj", obj_of(pool));
  EXPECT_FALSE(MeshSequence({.path = folder / ""}).is_z_up());

  // A narrow tank has more wall than floor. Its top is tilted.
  for (const int up : {1, 2}) {
    Mesh tank = parse_obj(
        "f 1 3 4 2\nf 5 6 8 7\nf 1 2 6 5\nf 3 7 8 4\nf 1 5 7 3\nf 2 4 8 6\n"
        "v 0 0 0\nv 2 0 0\nv 0 .5 0\nv 2 .5 0\nv 0 0 .8\nv 2 0 1\nv 0 .5 .8\nv 2 .5 1\n");
    for (vec3& p : tank.positions) p = up == 2 ? p : vec3(p.x, p.z, -p.y);
    write_file(folder / "pool.obj", obj_of(tank));
    EXPECT_EQ(MeshSequence({.path = folder / ""}).is_z_up(), up == 2);
  }
}

}  // namespace
}  // namespace billow
