#include <fmt/format.h>
#include <gmock/gmock.h>

#include <glm/ext/matrix_transform.hpp>

#include "bake/convert.hpp"
#include "formats/files.hpp"
#include "formats/volumes/placed_vdb.hpp"
#include "support/files.hpp"
#include "support/recordings.hpp"
#include "support/vdb.hpp"

namespace billow {
namespace {

using testing::HasSubstr;

TEST(HoudiniImport, TurnedScalarComponentsOnLatticesOfTheirOwn) {
  const TemporaryFolder folder;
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

/// Writes smoke.1.vdb and so on, with the grids that `grids_of(index, density, velocity)` returns.
void write_volumes(
    const TemporaryFolder& folder, const std::vector<StoredFrame>& frames,
    FunctionRef<std::vector<VdbGrid>(int, const VdbGrid&, const VdbGrid&)> grids_of) {
  for (int index = 0; index < std::ssize(frames); ++index) {
    write_vdb(folder / fmt::format("smoke.{}.vdb", index + 1),
              grids_of(index, {"density", frames[index].density, glm::dmat4(1)},
                       {"vel", frames[index].velocity, glm::dmat4(1)}),
              {});
  }
}

TEST(HoudiniImport, CollisionIsPositiveInsideAndNoGuessErasesTheSmoke) {
  const std::vector<StoredFrame> frames = record_plume(3, 3);
  Array negated_distance(frames[0].density.grid, 1);
  for_each_cell(negated_distance.grid.cells(), [&](ivec3 cell) {
    *negated_distance.at(cell) = 1.2F - glm::distance(vec3(cell), {2, 13, 2});
  });
  for (const std::string name : {"collision", "solid"}) {
    const TemporaryFolder folder;
    write_volumes(folder, frames, [&](int, const VdbGrid& density, const VdbGrid& velocity) {
      return std::vector{density, velocity, VdbGrid{name, negated_distance, glm::dmat4(1)}};
    });
    ImportOptions options{.path = folder / ""};
    if (name == "solid") {
      EXPECT_THAT(refusal([&] { Sequence{options}; }),
                  HasSubstr("solid would erase 100 % of the smoke; set files.obstacle_inside"));
      options.obstacle_inside = Inside::high;
    }
    const Array mask = Sequence(options).read(1).obstacles;
    EXPECT_EQ(std::ranges::count(mask.values, 1), 7);
    EXPECT_EQ(*mask.at({2, 13, 2}), 1);
  }
}

TEST(OtherVolumes, GridsMayComeAndGoOrHaveNoName) {
  const std::vector<StoredFrame> frames = record_plume(3, 4);
  const TemporaryFolder folder;
  write_volumes(folder, frames, [](int index, const VdbGrid& density, const VdbGrid& velocity) {
    return index == 0 ? std::vector{velocity}
                      : (index == 3 ? std::vector{density} : std::vector{density, velocity});
  });
  const Sequence late({.path = folder / ""});
  EXPECT_EQ(late.read(0).density, Array(frames[0].density.grid, 1));
  EXPECT_EQ(late.read(3).density, frames[3].density);
  EXPECT_EQ(finding(late, "note"),
            "there is no grid density in frame 1, so it is empty there; there is no grid vel in "
            "frame 4, so it is empty there");

  write_volumes(folder, frames, [](int, const VdbGrid& density, const VdbGrid& velocity) {
    return std::vector{VdbGrid{"", density.values, density.to_world},
                       VdbGrid{"", velocity.values, velocity.to_world}};
  });
  EXPECT_LT(
      largest_difference(Sequence({.path = folder / ""}).read(2).velocity, frames[2].velocity),
      1e-5);
}

TEST(OtherVolumes, PositionsAreNoVelocityAndAColourLeavesAsOneGrid) {
  const std::vector<StoredFrame> frames = record_plume(3, 3);
  const TemporaryFolder folder;
  write_volumes(folder, frames, [](int, const VdbGrid& density, const VdbGrid& vectors) {
    return std::vector{density,
                       VdbGrid{"rest", vectors.values, vectors.to_world, /*is_plain_vector=*/true},
                       VdbGrid{"Cd", vectors.values, vectors.to_world, /*is_plain_vector=*/true}};
  });
  const Sequence sequence({.path = folder / ""});
  EXPECT_FALSE(sequence.has_velocity());
  const TemporaryFolder out;
  convert(sequence, {out / "", "vdb"}, [](int) {});
  const GridHeader colour = read_vdb_headers(out / "frame_0002.vdb").front();
  EXPECT_EQ(colour.name, "Cd");
  EXPECT_EQ(read_vdb_grid(out / "frame_0002.vdb", colour), frames[1].velocity);
}

TEST(OtherVolumes, OneFileDoesNotLendItsGridsToItsNeighbour) {
  const TemporaryFolder folder;
  const Array density = record_plume(3, 1)[0].density;
  write_vdb(folder / "puff.vdb", std::array{VdbGrid{"density", density, glm::dmat4(1)}}, {});
  write_vdb(folder / "surface.vdb", std::array{VdbGrid{"surface", density, glm::dmat4(1)}}, {});
  EXPECT_THAT(Sequence({.path = folder / "puff.vdb"}).channel_names(), testing::IsEmpty());
  patch_file(folder / "surface.vdb", "fog volume", "level set ");
  EXPECT_THAT(refusal([&] { Sequence({.path = folder / "surface.vdb"}); }),
              testing::EndsWith("it holds surface (a level set)"));
}

TEST(BadVolumes, AFrustumAndANewerTypeAreNamed) {
  const TemporaryFolder folder;
  run_research_script("frustum", folder / "");
  EXPECT_THAT(refusal([&] { Sequence({.path = folder / "frustum.vdb"}); }),
              HasSubstr("density (it has a frustum transform"));
  write_vdb(folder / "a.vdb",
            std::array{VdbGrid{"density", record_plume(3, 1)[0].density, glm::dmat4(1)}}, {});
  patch_file(folder / "a.vdb", "Tree_float_5_4_3", "Tree_novel_5_4_3");
  EXPECT_THAT(refusal([&] { Sequence({.path = folder / "a.vdb"}); }),
              HasSubstr("type is newer than this build's OpenVDB"));
}

TEST(Volumes, OfOpenVdb13NeedNoNote) {
  const TemporaryFolder folder;
  write_vdb(folder / "a.vdb",
            std::array{VdbGrid{"density", record_plume(3, 1)[0].density, glm::dmat4(1)}}, {});
  constexpr std::size_t version_at = 8;
  write_file(folder / "a.vdb", contents_of(folder / "a.vdb").replace(version_at, 1, 1, '\xE1'));
  EXPECT_EQ(finding(Sequence({.path = folder / "a.vdb"}), "note"), "");
}

TEST(BadVolumes, AreRefusedWithTheirCause) {
  const TemporaryFolder folder;
  const std::filesystem::path file = folder / "a.vdb";
  const VdbGrid grid{"density", record_plume(3, 1)[0].density, glm::dmat4(1)};
  const auto cause = [&] { return refusal([&] { Sequence({.path = file}).read(0); }); };
  write_vdb(file, std::array{grid, grid}, {});
  EXPECT_THAT(finding(Sequence({.path = file}), "note"),
              HasSubstr("2 grids named density are read together"));
  EXPECT_EQ(Sequence({.path = file, .density = "density[1]"}).read(0).density,
            record_plume(3, 1)[0].density);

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
    const TemporaryFolder folder;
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
    EXPECT_EQ(end.number(0), 5);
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
  const TemporaryFolder folder;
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
