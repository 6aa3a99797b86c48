// write_ordinary_files.py makes the files of these tests.

#include <gmock/gmock.h>

#include <algorithm>
#include <numeric>

#include "formats/files.hpp"
#include "pipeline/overview.hpp"
#include "pipeline/smoke/smoke_pipeline.hpp"
#include "pipeline/upres.hpp"
#include "support/files.hpp"
#include "support/puff.hpp"
#include "support/recordings.hpp"

namespace billow {
namespace {

using testing::HasSubstr;

class OrdinaryFiles : public testing::Test {
 protected:
  /// Checks the `count` folders that hold exactly the puff.
  void write_and_expect_puffs(const char* kind, int count) const {
    run_research_script(kind, folder_ / "");
    for (const std::string& name : names_in(folder_ / "")) {
      if (name.substr(1, 2) != "d_") continue;
      SCOPED_TRACE(name);
      EXPECT_EQ(refusal([&] { expect_the_puff(open(name), name[0] - '0'); }), "no error");
      --count;
    }
    EXPECT_EQ(count, 0);
  }

  Sequence open(const std::string& name, const ImportOptions& options = {}) const {
    ImportOptions with_path = options;
    with_path.path = (folder_ / name).string();
    return Sequence(with_path);
  }
  std::string fault_of(const std::string& name, const ImportOptions& options = {}) const {
    return refusal([&] { open(name, options).read(4); });
  }

  void expect_every_cut_to_be_refused(const std::string& name, const std::string& file) const {
    const std::string whole = contents_of(folder_ / name / file);
    for (const std::size_t size : {std::size_t{20}, whole.size() / 3, whole.size() - 400}) {
      write_file(folder_ / name / file, whole.substr(0, size));
      EXPECT_THAT(fault_of(name), HasSubstr(std::filesystem::path(file).filename().string()))
          << size;
    }
  }

  static void expect_a_solid_block(const Sequence& flow) {
    ASSERT_TRUE(flow.has_obstacles());
    const StoredFrame frame = flow.read(2);
    for_each_cell(flow.grid().cells(), [&](ivec3 cell) {
      EXPECT_EQ(*frame.obstacles.at(cell), (Box{{9, 13, 0}, {12, 15, 1}}.contains(cell) ? 1 : 0));
    });
  }

  /// Returns a field of each frame of an up-res.
  std::vector<Array> upres(const std::string& name, const std::string& field) const {
    OpenFiles files;
    const Preset preset = upres_preset({.path = folder_ / name,
                                        .factor = 2,
                                        .settings = {"source.size=[16,24,16]", "source.start=12"}},
                                       files);
    const SharedShot shot = open_shot(preset, files);
    const std::unique_ptr<Pipeline> pipeline = shot->start({});
    std::vector<Array> frames(shot->frames());
    for (Array& frame : frames) {
      pipeline->advance();
      select_fields(shot->fields(), {&field, 1}).front().copy(*pipeline, frame);
    }
    return frames;
  }

  const TemporaryFolder folder_;
};

TEST_F(OrdinaryFiles, NumpyArraysAreReadByTheirCoordinatesOrTheirMotion) {
  write_and_expect_puffs("numpy", 17);
  EXPECT_EQ(finding(open("2d_time_last"), "axes"), "xyt, by the files");
  EXPECT_THAT(finding(open("2d_rows_down_unlabelled"), "axes"),
              HasSubstr("yx with y flipped, by how the density moves"));
  EXPECT_THAT(finding(open("2d_steady_wind"), "velocity"), HasSubstr("the same in every frame"));
  EXPECT_EQ(finding(open("square"), "axes"), "txy, by the files");
  EXPECT_EQ(finding(open("without_wind"), "axes"), "xyzt, by the files");
  EXPECT_THAT(open("2d_meshgrid").channel_names(), testing::IsEmpty());
  EXPECT_THAT(finding(open("sideways"), "axes"),
              HasSubstr("drifts along x; if it should rise, set files.axes=xyz"));
  EXPECT_EQ(open("sideways", {.axes = "xyz"}).grid(), Grid(3, {12, 16, 8}));
  EXPECT_EQ(*open("2d_rows_down", {.flip = "none"}).read(0).density.at({5, 9, 0}),
            *open("2d_rows_down").read(0).density.at({5, 6, 0}));
  EXPECT_THAT(fault_of("2d_rows_down", {.flip = "z"}), HasSubstr("files.flip takes"));

  EXPECT_THAT(open("2d_lattice").selection().left_out, testing::ElementsAre("rho"));
  EXPECT_THAT(finding(open("gas"), "density"),
              testing::ContainsRegex("nearly even.*files.density"));

  expect_a_solid_block(open("nan_for_clear_air", {.velocity = "none"}));
  EXPECT_THAT(open("nan_for_clear_air").read(2).obstacles.values, testing::Each(0));
  expect_a_solid_block(open("solid"));
  EXPECT_FALSE(open("solid", {.obstacles = "none"}).has_obstacles());
  EXPECT_THAT(fault_of("blown_up"), HasSubstr("not finite (nan) at cell 9, 13, 0 of frame 4"));
  EXPECT_EQ(*open("blown_up", {.obstacles = "nan"}).read(4).obstacles.at({9, 13, 0}), 1);
}

TEST_F(OrdinaryFiles, MatlabFilesHaveTheirRowsFirst) {
  write_and_expect_puffs("matlab", 5);
  for (const char* name : {"2d_matlab", "2d_matlab_packed"})
    expect_every_cut_to_be_refused(name, "frame_4.mat");
}

TEST_F(OrdinaryFiles, NetcdfHasZUpAndItsOwnUnits) {
  write_and_expect_puffs("netcdf", 3);
  for (const char* name : {"3d_NETCDF4", "3d_NETCDF3_CLASSIC"}) {
    EXPECT_TRUE(open(name).placement().z_up);
    EXPECT_NEAR(open(name).velocity_scale(), 0.5, 1e-9);
    EXPECT_NEAR(open(name).placement(3).time, 0.75, 1e-9);
    expect_every_cut_to_be_refused(name, "plume.nc");
  }
}

TEST_F(OrdinaryFiles, Hdf5IsReadByItsLabelsItsScalesAndItsPaths) {
  write_and_expect_puffs("hdf5_kinds", 7);
  EXPECT_EQ(open("labelled").grid(), Grid(2, {12, 16, 1}));
  EXPECT_EQ(open("labelled").frames(), 5);
  for (const char* name : {"stretched", "stretched_unlabelled"}) {
    SCOPED_TRACE(name);
    expect_the_puff(open(name), 2, 1, 0.05F);
  }
  EXPECT_EQ(open("stretched", {.regrid = Toggle::off}).grid(), Grid(2, {12, 24, 1}));
  EXPECT_THAT(fault_of("overlapping_sets"), HasSubstr("whose times do not go on"));
  EXPECT_THAT(fault_of("deep"), HasSubstr("deeper than the limit of 32"));
}

TEST_F(OrdinaryFiles, VtkIsReadInEveryFormatAndInPieces) {
  write_and_expect_puffs("vtk_kinds", 19);
  for (const std::string& name : names_in(folder_ / "")) {
    if (!name.starts_with("3d_")) continue;
    EXPECT_LT(distance_between(open(name).placement().to_world, vec3(0.5F), vec3(0.25F)), 1e-6)
        << name;
    EXPECT_NEAR(open(name).placement(3).time, 0.75, 1e-9) << name;
  }
  expect_a_solid_block(open("resampled"));
  expect_the_puff(open("tall_cells"), 2, 1, 0.12F);
  EXPECT_EQ(open("2d_slab", {.regrid = Toggle::off}).grid(), Grid(3, {12, 16, 2}));
  EXPECT_EQ(open("spreading").velocity_scale(), 0.5);
  EXPECT_THAT(finding(open("spreading"), "velocity scale"), HasSubstr("centre of the smoke"));
  EXPECT_THAT(fault_of("missing_time"), HasSubstr("is missing"));

  patch_file(folder_ / "3d_binary_image_points/f1.vtk", "LOOKUP_TABLE", "\n LOOKUP_TABLE");
  expect_the_puff(open("3d_binary_image_points"), 3);
  expect_every_cut_to_be_refused("3d_text_image_cells", "f4.vtk");
  expect_every_cut_to_be_refused("3d_binary_rectilinear_points", "f4.vtk");
  expect_every_cut_to_be_refused("3d_pieces_image_cells", "rank 1/flow_4.vti");
  patch_file(folder_ / "3d_pieces_image_points/flow_4.pvti", "rank 1", "rank 0");
  EXPECT_THAT(fault_of("3d_pieces_image_points"), HasSubstr("its pieces leave a gap"));
}

TEST_F(OrdinaryFiles, VolumesHaveClustersUnitsAndMakers) {
  write_and_expect_puffs("volumes", 2);
  EXPECT_EQ(open("3d_clusters", {.density = "density[0]"}).grid(), Grid(3, {12, 9, 8}));
  EXPECT_EQ(open("3d_voxels_per_second").placement().fps, 30);
  EXPECT_THAT(finding(open("3d_voxels_per_second"), "frame rate"), HasSubstr("files.fps"));
  EXPECT_TRUE(open("campfire").placement().z_up);
  EXPECT_EQ(open("tall_voxels").grid(), Grid(3, {12, 16, 8}));

  const Image fire = draw_overview(open("fire"), 48);
  for (const char* name : {"bright_flames", "unit_heat"}) {
    const Image other = draw_overview(open(name), 48);
    EXPECT_THAT(other.rgba,
                testing::Pointwise(testing::Truly([](const auto& pair) {
                                     return std::abs(std::get<0>(pair) - std::get<1>(pair)) <= 8;
                                   }),
                                   fire.rgba))
        << name;
  }
}

TEST_F(OrdinaryFiles, AnUpresKeepsTheAirsTemperatureAndAFaintDensity) {
  run_research_script("volumes", folder_ / "");
  for (const Array& frame : upres("kelvin", "temperature")) {
    EXPECT_NEAR(std::ranges::min(frame.values), 300, 1e-3);
    EXPECT_THAT(std::ranges::max(frame.values),
                testing::AllOf(testing::Gt(1200), testing::Le(1800)));
  }
  const Array plain = upres("plain", "density").back();
  for (const auto& [name, unit] : {std::pair{"faint", 1.0F / 128}, {"dense", 256.0F}}) {
    Array scaled = upres(name, "density").back();
    for (float& value : scaled.values) value /= unit;
    EXPECT_EQ(scaled, plain) << name;
  }
  EXPECT_THAT(finding(open("faint"), "note"), HasSubstr("files.density_unit"));

  const std::vector<Array> still = upres("still", "density");
  ASSERT_EQ(still.size(), 1);
  EXPECT_NEAR(std::accumulate(still[0].values.begin(), still[0].values.end(), 0.0) / 8, 80.11,
              0.06 * 80.11);
}

TEST_F(OrdinaryFiles, AnOverviewShowsThePuffRise) {
  run_research_script("numpy", folder_ / "");
  const Image image = draw_overview(open("2d_rows_down"), 64);
  ASSERT_EQ(image.width, 3 * 48 + 4);
  for (int panel = 0; panel < 3; ++panel) {
    glm::vec3 sums(0);
    for_each_cell({ivec3(0), {48, 64, 1}}, [&](ivec3 p) {
      if (image.at(50 * panel + p.x, p.y)[0] > 40) sums += vec3(p.x, 63 - p.y, 1);
    });
    EXPECT_NEAR((sums.x / sums.z + 0.5) / 4, 5 + 0.5 * panel, 0.3);
    EXPECT_NEAR((sums.y / sums.z + 0.5) / 4, 6 + panel, 0.3);
  }
}

}  // namespace
}  // namespace billow
