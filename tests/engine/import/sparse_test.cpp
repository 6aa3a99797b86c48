#include <fmt/format.h>
#include <gmock/gmock.h>

#include <glm/ext/matrix_transform.hpp>

#include "bake/bake.hpp"
#include "bake/convert.hpp"
#include "formats/files.hpp"
#include "formats/placed_vdb.hpp"
#include "formats/vdb.hpp"
#include "support/files.hpp"
#include "support/recordings.hpp"

namespace billow {
namespace {

using testing::HasSubstr;

/// Renames metadata, which makes a file of Billow's look like one of another program's.
void forget(const std::filesystem::path& file, std::initializer_list<std::string> keys) {
  for (const std::string& key : keys) {
    const std::string length = static_cast<char>(key.size()) + std::string(3, '\0');
    patch_file(file, length + key, length + "_" + key.substr(1));
  }
}

Array part_of(const Array& whole, const Box& box, float gain = 1) {
  Array part(Grid(3, box.size()), whole.channels);
  for_each_cell(box, [&](ivec3 cell) {
    for (int c = 0; c < whole.channels; ++c) part.at(cell - box.lo)[c] = gain * whole.at(cell)[c];
  });
  return part;
}

/// A domain from (2, 3, 4) to (4.2, 4.8, 7.2) at 30 fps, whose stored box changes with each frame.
void write_blender_cache(const std::filesystem::path& folder,
                         const std::vector<StoredFrame>& frames) {
  for (const char* inner : {"data", "config"}) std::filesystem::create_directories(folder / inner);
  for (int number = 7; const StoredFrame& frame : frames) {
    const Array density = with_z_up(frame.density);
    Array velocity = with_z_up(frame.velocity);
    clip_to_smoke(density, velocity);
    const Box stored{{0, number % 2, 0}, density.grid.size()};
    const std::filesystem::path file = folder / fmt::format("data/fluid_data_{:04}.vdb", number);
    write_vdb(file,
              std::array{VdbGrid{"density", part_of(density, stored), glm::dmat4(1)},
                         VdbGrid{"velocity", part_of(velocity, stored, 12), glm::dmat4(1)}},
              {.fps = 1});
    forget(file, {"creator", "fps", "up_axis"});

    std::string config(24, '\0');
    append_number(config, std::array{vec3(-1), vec3(1)});
    config.resize(84);
    append_number(config,
                  glm::scale(glm::translate(glm::mat4(1), {3.1F, 3.9F, 5.6F}), {1.1F, 0.9F, 1.6F}));
    append_number(config, std::array{density.grid.size(), stored.lo, stored.hi, ivec3(0)});
    append_number(config, static_cast<float>(number) / 12);
    write_file(folder / fmt::format("config/config_{:04}.uni", number++),
               gzip(config + std::string("C01\0", 4)));
  }
}

double distance_between(const glm::dmat4& matrix, glm::dvec3 cells, glm::dvec3 world) {
  return glm::distance(glm::dvec3(matrix * glm::dvec4(cells, 1)), world);
}

TEST(BlenderImport, AnAdaptiveCacheGoesInAndComesOutWhereItWas) {
  const ScratchFolder folder;
  const std::vector<StoredFrame> frames = record_plume(3, 3);
  write_blender_cache(folder / "cache", frames);
  for (const char* name : {"cache", "cache/data", "cache/data/fluid_data_0008.vdb"}) {
    const Sequence cache({.path = folder / name});
    EXPECT_NEAR(cache.velocity_scale(), 1.0 / 12, 1e-6);
    EXPECT_TRUE(cache.is_leading() && cache.is_clipped());
    EXPECT_EQ(cache.read(1).density, frames[1].density);
    EXPECT_NEAR(cache.read(0).velocity.at({5, 4, 4})[1], frames[0].velocity.at({5, 4, 4})[1], 1e-5);
  }

  bake(importing(3, folder / "cache"),
       {.folder = folder / "out", .exports = {.formats = {"npz", "vdb"}}},
       [](const FrameStats&) {});
  EXPECT_THAT(names_in(folder / "out/vdb"),
              testing::ElementsAre("frame_0007.vdb", "frame_0008.vdb", "frame_0009.vdb"));
  EXPECT_EQ(read_csv(folder / "out/stats.csv")[1][0], "7");
  const Sequence volumes({.path = folder / "out/vdb"});
  const Sequence arrays({.path = folder / "out"});
  EXPECT_TRUE(volumes.placement().z_up);
  EXPECT_EQ(volumes.placement().fps, 30);
  EXPECT_LT(distance_between(volumes.placement().to_world, {0, 0, 0}, {2, 3, 4}), 1e-5);
  EXPECT_LT(distance_between(volumes.placement().to_world, {44, 36, 64}, {4.2, 4.8, 7.2}), 1e-5);
  EXPECT_EQ(arrays.header().format, "Billow bake");
  EXPECT_EQ(volumes.read(2).density, arrays.read(2).density);
  const float speed = arrays.read(2).velocity.at({20, 16, 18})[1];
  EXPECT_GT(speed, 0.5);
  EXPECT_NEAR(volumes.read(2).velocity.at({20, 16, 18})[1], speed, 1e-4);
  // In world units per second, where a fine cell is 0.05 long.
  EXPECT_NEAR(volumes.read_stored(2).velocity.at({20, 17, 16})[2], speed * 0.05 * 30, 1e-4);

  std::filesystem::remove(folder / "cache/config/config_0008.uni");
  EXPECT_THAT(refusal([&] { importing(3, folder / "cache"); }),
              HasSubstr("config_0008.uni: No such file"));
  std::filesystem::remove_all(folder / "cache/config");
  EXPECT_THAT(refusal([&] { importing(3, folder / "cache"); }),
              HasSubstr("fluid_data_0008.vdb: the size changes"));
}

TEST(HoudiniImport, TurnedScalarComponentsOnLatticesOfTheirOwn) {
  const ScratchFolder folder;
  const std::vector<StoredFrame> frames = record_plume(3, 4);
  // Half a turn about y, with voxels of 0.25.
  const glm::dmat4 to_world =
      glm::scale(glm::translate(glm::dmat4(1), {5, -2, 1}), {-0.25, 0.25, -0.25});
  for (int number = 1; const StoredFrame& frame : frames) {
    Array density = frame.density;
    density.values.front() = density.values.back() = 1e-3F;  // Fixes the box.
    std::vector<VdbGrid> grids{{"density", density, to_world}};
    for (int axis = 0; axis < 3; ++axis) {
      Array component(density.grid, 1);
      for (std::size_t i = 0; i < component.values.size(); ++i) {
        component.values[i] =
            frame.velocity.values[3 * i + axis] * static_cast<float>(24 * to_world[axis][axis]);
      }
      grids.push_back({fmt::format("vel.{}", "xyz"[axis]), component,
                       glm::translate(to_world, -glm::dvec3(unit(axis)) / 2.0)});
    }
    const std::filesystem::path file = folder / fmt::format("fluid_{}.vdb", number++);
    write_vdb(file, grids, {});
    forget(file, {"creator", "fps", "up_axis", "file_base_resolution"});
  }
  write_vdb(folder / "fluid_0.vdb", {}, {});
  const Sequence sequence({.path = folder / ""});
  EXPECT_EQ(sequence.read(0).density, Array(frames[0].density.grid, 1));
  EXPECT_NEAR(sequence.velocity_scale(), 1 / (0.25 * 24), 1e-9);
  EXPECT_LT(largest_difference(sequence.read(3).velocity, frames[2].velocity), 1e-4);
  EXPECT_LT(distance_between(sequence.placement().to_world, {0, 0, 0}, {5, -2, 1}), 1e-9);
}

TEST(BadVolumes, AreRefusedWithTheirCause) {
  const ScratchFolder folder;
  const std::filesystem::path file = folder / "a.vdb";
  const VdbGrid grid{"density", record_plume(3, 1)[0].density, glm::dmat4(1)};
  const auto cause = [&] { return refusal([&] { Sequence({.path = file}).read(0); }); };
  write_vdb(file, std::array{grid, grid}, {});
  EXPECT_THAT(cause(), HasSubstr("any of density[0], density[1]"));
  EXPECT_EQ(Sequence({.path = file, .density = "density[1]"}).read(0).density, grid.array);

  Array corners(Grid(3, {2, 2, 2}), 1);
  corners.values.front() = 1;
  write_vdb(folder / "far1.vdb", std::array{VdbGrid{"density", corners, glm::dmat4(1)}}, {});
  write_vdb(folder / "far2.vdb",
            std::array{VdbGrid{"density", corners, glm::translate(glm::dmat4(1), glm::dvec3(450))}},
            {});
  EXPECT_THAT(refusal([&] { Sequence({.path = folder / "far1.vdb"}); }), HasSubstr("zip bomb"));

  write_vdb(file, std::array{grid}, {});
  const std::string whole = contents_of(file);
  patch_file(file, "fog volume", "level set ");
  EXPECT_THAT(cause(), HasSubstr("density (a level set)"));
  for (std::size_t size = 9; size < whole.size(); size += size / 3) {
    write_file(file, whole.substr(0, size));
    EXPECT_THAT(cause(), HasSubstr("a.vdb: it is truncated")) << size;
  }
  write_file(file, whole);
  patch_file(file, std::string("\7\0\0\0creator", 11),
             "\xF0\xFF\xFF\xFF"
             "creator");
  EXPECT_THAT(cause(), HasSubstr("claims more than"));
}

TEST(Convert, EachFormatLeadsBackToTheSameFrames) {
  for (const int dim : {2, 3}) {
    const ScratchFolder folder;
    const std::vector<StoredFrame> frames = record_plume(dim, 4);
    write_as_uni(folder / "start", frames, 5);
    std::string from = "start";
    for (const std::string format : {"vdb", "npy", "npz", "uni"}) {
      const Sequence sequence({.path = folder / from});
      convert(sequence, {folder / format, format}, [](int) {});
      EXPECT_THAT(refusal([&] { convert(sequence, {folder / format, format}, [](int) {}); }),
                  HasSubstr("--overwrite"));
      from = format;
    }
    const Sequence end({.path = folder / from});
    EXPECT_EQ(end.first_number(), 5);
    EXPECT_EQ(end.read(3).density, frames[3].density);
    EXPECT_LT(largest_difference(end.read(3).velocity, frames[3].velocity), 1e-5);
    convert(Sequence({.path = folder / "start/*[56].uni"}), {folder / "npy", "npy", {}, true},
            [](int) {});
    EXPECT_EQ(names_in(folder / "npy").size(), 4);
    EXPECT_THAT(refusal([&] { convert(end, {folder / from, "uni", {}, true}, [](int) {}); }),
                HasSubstr("being read"));
  }
}

TEST(VolumeExport, HalfFloatsAndTheOtherUpAxis) {
  const ScratchFolder folder;
  const std::array arrays{NamedArray{"density", record_plume(3, 1)[0].density}};
  const Grid& grid = arrays[0].array.grid;
  write_placed_vdb(folder / "a.vdb",
                   {.arrays = arrays,
                    .placement = Placement::standing(grid, UpAxis::y).with_up_axis(grid, UpAxis::z),
                    .half = true});
  const Sequence turned({.path = folder / "a.vdb"});
  EXPECT_THAT(largest_difference(turned.read(0).density, arrays[0].array),
              testing::AllOf(testing::Gt(0), testing::Lt(1e-3)));
  EXPECT_LT(distance_between(turned.placement().to_world, {5.5, 4.5, 16}, {0, 0, 1}), 1e-9);
  EXPECT_LT(distance_between(turned.placement().to_world, {0, 0, 0}, {-5.5 / 16, -4.5 / 16, 0}),
            1e-9);

  write_placed_vdb(
      folder / "b.vdb",
      {.arrays = arrays, .placement = turned.placement().with_up_axis(grid, UpAxis::y)});
  EXPECT_LT(distance_between(Sequence({.path = folder / "b.vdb"}).placement().to_world, {0, 0, 0},
                             {-5.5 / 16, 0, -4.5 / 16}),
            1e-9);
}

}  // namespace
}  // namespace billow
