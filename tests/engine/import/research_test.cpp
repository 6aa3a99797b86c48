#include <fmt/format.h>
#include <gmock/gmock.h>
#include <zip.h>
#include <iterator>

#include <sstream>

#include "bake/convert.hpp"
#include "formats/files.hpp"
#include "formats/volumes/flo.hpp"
#include "formats/volumes/uni.hpp"
#include "support/files.hpp"
#include "support/puff.hpp"
#include "support/recordings.hpp"

namespace billow {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using Indices = const std::vector<int>&;

void write_archive(const std::filesystem::path& path,
                   const std::map<std::string, std::string>& arrays) {
  zip_t* archive = zip_open(path.c_str(), ZIP_CREATE | ZIP_TRUNCATE, nullptr);
  for (const auto& [name, bytes] : arrays)
    zip_file_add(archive, (name + ".npy").c_str(),
                 zip_source_buffer(archive, bytes.data(), bytes.size(), 0), 0);
  ASSERT_EQ(zip_close(archive), 0);
}

std::string npy_with_header(const std::string& dict) {
  std::string bytes("\x93NUMPY\x01\x00", 8);
  append_number(bytes, static_cast<std::uint16_t>(dict.size()));
  return bytes + dict;
}

std::string npy_words(const std::vector<std::string>& words) {
  std::string bytes = npy_with_header(
      fmt::format("{{'descr': '<U13', 'fortran_order': False, 'shape': ({},)}}", words.size()));
  for (std::string word : words) {
    word.resize(13);
    for (const char letter : word) append_number<std::uint32_t>(bytes, letter);
  }
  return bytes;
}

/// Its arrays have x first, as PhiFlow's and those of most data sets have.
class ResearchArrays : public testing::Test {
 protected:
  float density(int frame, int x, int y) const { return *frames_[frame].density.at({x, y, 0}); }
  float speed(int frame, int x, int y, int axis) const {
    return frames_[frame].velocity.at(frames_[0].density.grid.cells().nearest({x, y, 0}))[axis];
  }
  void expect_the_plume(const Sequence& sequence) const {
    ASSERT_EQ(sequence.frames(), 4);
    EXPECT_EQ(sequence.read(2).density, frames_[2].density);
    EXPECT_EQ(sequence.read(2).velocity, frames_[2].velocity);
  }

  const TemporaryFolder folder_;
  const std::vector<StoredFrame> frames_ = record_plume(2, 4);
};

TEST_F(ResearchArrays, PhiflowNamesItsAxesAndItsFilesNameTheFields) {
  for (int t = 0; t < 4; ++t) {
    const auto write = [&](const char* name, const std::string& data,
                           const std::vector<std::string>& axes, const char* type) {
      write_archive(
          folder_ / fmt::format("{}_{:06}.npz", name, t),
          {{"data", data}, {"dim_names", npy_words(axes)}, {"field_type", npy_words({type})}});
    };
    write("smoke", npy_bytes({30, 22}, [&](Indices i) { return density(t, i[1], i[0]); }),
          {"y", "x"}, "CenteredGrid");
    write("pressure", npy_bytes({30, 22}, [](Indices) { return 1.0F; }), {"y", "x"},
          "CenteredGrid");
    write("velocity",
          npy_bytes({31, 23, 2}, [&](Indices i) { return speed(t, i[1], i[0], 1 - i[2]); }),
          {"y", "x", "vector"}, "StaggeredGrid");
  }
  const Sequence sequence({.path = folder_ / ""});
  expect_the_plume(sequence);
  EXPECT_EQ(finding(sequence, "axes"), "yx, by the files");
  EXPECT_THAT(sequence.selection().left_out, ElementsAre("pressure"));
  // Release 0.1 knew the smoke by this name.
  expect_the_plume(Sequence({.path = folder_ / "", .density = "smoke_#.npz:data"}));
}

TEST_F(ResearchArrays, ACoarserVelocityIsResampled) {
  const auto linear = [](float x, float y) { return 0.01F * x - 0.02F * y; };
  for (int t = 0; t < 2; ++t) {
    const auto on_face = [&](Indices i) {
      const vec3 place = position_of({i[1], i[0], 0}, i[2]);
      return linear(place.x, place.y);
    };
    write_archive(folder_ / fmt::format("f{}.npz", t),
                  {{"smoke", npy_bytes({30, 18}, [](Indices) { return 1.0F; })},
                   {"velocity", npy_bytes({11, 7, 2}, on_face)}});
  }
  const Sequence sequence({.path = folder_ / "", .axes = "yx"});
  EXPECT_EQ(sequence.grid(), Grid(2, {18, 30, 1}));
  EXPECT_EQ(sequence.velocity_scale(), 3);
  EXPECT_NEAR(sequence.read(1).velocity.at({7, 20, 0})[0], linear(7, 20.5F), 1e-6);
  EXPECT_NEAR(sequence.read(1).velocity.at({7, 20, 0})[1], linear(7.5F, 20), 1e-6);
}

TEST_F(ResearchArrays, ClosedWallsLeaveOneFaceFewer) {
  for (int t = 0; t < 4; ++t) {
    write_archive(
        folder_ / fmt::format("f{}.npz", t),
        {{"density", npy_bytes({22, 30}, [&](Indices i) { return density(t, i[0], i[1]); })},
         {"u", npy_bytes({21, 30}, [&](Indices i) { return speed(t, i[0] + 1, i[1], 0); })},
         {"v", npy_bytes({22, 29}, [&](Indices i) { return speed(t, i[0], i[1] + 1, 1); })}});
  }
  Array expected = frames_[2].velocity;
  for_each_cell(expected.grid.cells(), [&](ivec3 cell) {
    for (const int axis : {0, 1}) expected.at(cell)[axis] *= cell[axis] > 0 ? 1.0F : 0.0F;
  });
  EXPECT_EQ(Sequence({.path = folder_ / ""}).read(2).velocity, expected);
}

TEST_F(ResearchArrays, ComponentsHaveManyNamesAndAMaskMayHaveNoTime) {
  const auto component = [&](int axis) {
    return npy_bytes({4, 22, 30}, [&](Indices i) { return speed(i[0], i[1], i[2], axis); });
  };
  for (const auto& [x, y] : {std::pair{"x_velocity", "y_velocity"},
                             {"vel1", "vel2"},
                             {"velocity_0", "velocity_1"},
                             {"u_vel", "v_vel"}}) {
    write_archive(
        folder_ / "run.npz",
        {{"density", npy_bytes({4, 22, 30}, [&](Indices i) { return density(i[0], i[1], i[2]); })},
         {x, component(0)},
         {y, component(1)},
         {"obstacle",
          npy_bytes({22, 30}, [](Indices i) { return i[0] == 3 && i[1] == 25 ? 1.0F : 0.0F; })}});
    const Sequence sequence({.path = folder_ / ""});
    expect_the_plume(sequence);
    EXPECT_EQ(*sequence.read(3).obstacles.at({3, 25, 0}), 1);
  }
}

TEST_F(ResearchArrays, AKeyPicksOneRunOfABatch) {
  const auto gain = [](int run) { return run == 1 ? 1.0F : 2.0F; };
  write_archive(
      folder_ / "runs.npz",
      {{"particles", npy_bytes({3, 4, 22, 30, 1},
                               [&](Indices i) { return gain(i[0]) * density(i[1], i[2], i[3]); })},
       {"velocity", npy_bytes(
                        {3, 4, 22, 30, 2}, [&](Indices i) { return speed(i[1], i[2], i[3], i[4]); },
                        "<f8", true)}});
  expect_the_plume(Sequence({.path = folder_ / "", .run = 1}));
  const Sequence first({.path = folder_ / ""});
  EXPECT_EQ(*first.read(2).density.at({10, 8, 0}), 2 * density(2, 10, 8));
  EXPECT_THAT(finding(first, "note"), HasSubstr("run 0 of 3"));
  EXPECT_THAT(refusal([&] { Sequence({.path = folder_ / "", .run = 3}); }),
              HasSubstr("runs.npz: files.run is 3"));
}

TEST_F(ResearchArrays, PackedFieldsNeedTheirNames) {
  for (const std::size_t axis : {1, 3}) {
    std::vector<int> shape{4, 22, 30};
    shape.insert(shape.begin() + static_cast<int>(axis), 3);
    write_file(folder_ / "run.npy", npy_bytes(shape, [&](std::vector<int> i) {
                 const int field = i[axis];
                 i.erase(i.begin() + static_cast<int>(axis));
                 return field == 0 ? density(i[0], i[1], i[2]) : speed(i[0], i[1], i[2], field - 1);
               }));
    EXPECT_THAT(refusal([&] { Sequence({.path = folder_ / ""}); }), HasSubstr("files.packed"));
    expect_the_plume(Sequence({.path = folder_ / "", .packed = "density, u, v"}));
  }
}

TEST_F(ResearchArrays, ThreeDyesAreAColourAndOtherArraysDoNoHarm) {
  const vec3 colour(0.5F, 1, 0.25F);
  for (int t = 0; t < 4; ++t) {
    write_archive(
        folder_ / fmt::format("f{}.npz", t),
        {{"dye",
          npy_bytes({22, 30, 3}, [&](Indices i) { return colour[i[2]] * density(t, i[0], i[1]); })},
         {"velocity",
          npy_bytes({22, 30, 2}, [&](Indices i) { return speed(t, i[0], i[1], i[2]); })},
         {"settings",
          npy_with_header("{'descr': [('shape', '<i4')], 'fortran_order': False, 'shape': (1,)}") +
              "0000"}});
  }
  const Sequence sequence({.path = folder_ / ""});
  expect_the_plume(sequence);
  EXPECT_THAT(sequence.channel_names(), ElementsAre("color_r", "color_g", "color_b"));
  EXPECT_EQ(*sequence.read(2).channels[2].at({10, 8, 0}), 0.25F * density(2, 10, 8));
}

TEST_F(ResearchArrays, AnOlderUniHeaderIsReadAndNegativeDensityIsNone) {
  Array signed_density = frames_[0].density;
  signed_density.values.back() = -3;
  write_uni(folder_ / "density.uni", signed_density);
  write_file(folder_ / "density.uni",
             gzip(open_bytes(folder_ / "density.uni")->read_up_to(100000).replace(3, 1, "2")));
  EXPECT_EQ(Sequence({.path = folder_ / ""}).read_stored(0).density, frames_[0].density);
}

TEST(MotionFiles, WhatIsNotANumberIsUnknownMotion) {
  std::string bytes = "PIEH";
  append_number(bytes, glm::ivec2(2, 1));
  append_number(bytes, std::array{std::nanf(""), 1e10F, 2.0F, 3.0F});
  EXPECT_THAT(read_flo(*bytes_in_memory(bytes)).values, ElementsAre(0, 0, 2, -3));
}

TEST(Hdf5Import, PublishedLayoutsAndAnyPathGiveTheSameFlow) {
  const TemporaryFolder folder;
  run_research_script("hdf5", folder / "");
  for (const int dim : {2, 3}) {
    for (const char* layout : {"well", "pdebench"}) {
      SCOPED_TRACE(layout);
      const Sequence sequence({.path = folder / fmt::format("{}_{}d.hdf5", layout, dim), .run = 2});
      expect_the_puff(sequence, dim, 3);
      EXPECT_EQ(sequence.velocity_scale(), 0.5);
      EXPECT_THAT(sequence.selection().left_out, ElementsAre("pressure"));
      EXPECT_THAT(sequence.channel_names(), testing::IsEmpty());
    }
  }
  expect_the_puff(Sequence({.path = folder / "incompressible.h5"}), 2);
  expect_the_puff(Sequence({.path = folder / "groups.h5", .packed = "density,u,v", .run = 1}), 2,
                  2);
  expect_the_puff(Sequence({.path = folder / "paths.h5", .density = "/fine/field", .axes = "txy"}),
                  2);
  const Sequence steps({.path = folder / "steps.h5"});
  expect_the_puff(steps, 2);
  EXPECT_EQ(steps.number(4), 40);

  const auto cause = [&](const char* name) {
    return refusal([&] { Sequence({.path = folder / name}); });
  };
  EXPECT_THAT(cause("paths.h5"), HasSubstr("any of coarse/field, fine/field"));
  EXPECT_THAT(cause("bad_huge.h5"), HasSubstr("it claims 6.4e+10 values"));
  EXPECT_THAT(cause("bad_filter.h5"), HasSubstr("the filter 32099"));
  EXPECT_THAT(cause("bad_external.h5"), HasSubstr("its values are in other files"));
  write_file(folder / "cut.h5", contents_of(folder / "steps.h5").substr(0, 9000));
  EXPECT_THAT(cause("cut.h5"), HasSubstr("cut.h5: it is truncated"));
}

TEST(VtkImport, EveryEncodingGivesTheSameFlow) {
  const TemporaryFolder folder;
  run_research_script("vti", folder / "");
  ASSERT_EQ(names_in(folder / "").size(), 12);
  for (const std::string& kind : names_in(folder / "")) {
    SCOPED_TRACE(kind);
    const auto cause = [&] { return refusal([&] { Sequence({.path = folder / kind}).read(2); }); };
    if (kind.ends_with("lzma")) {
      EXPECT_THAT(cause(), HasSubstr("flow_0.vti: it is compressed by vtkLZMADataCompressor"));
      continue;
    }
    for (const char* name : {"", "flow.pvd"}) {
      const Sequence sequence({.path = folder / kind / name});
      expect_the_puff(sequence, kind[0] - '0');
      EXPECT_EQ(sequence.velocity_scale(), 0.5);
      EXPECT_LT(distance_between(sequence.placement().to_world, vec3(0.5F), vec3(1.25F)), 1e-9);
    }
    const std::filesystem::path file = folder / kind / "flow_2.vti";
    std::filesystem::resize_file(file, std::filesystem::file_size(file) - 60);
    EXPECT_THAT(cause(), HasSubstr("flow_2.vti: it is truncated"));
    std::filesystem::remove(file);
    EXPECT_THAT(cause(), HasSubstr("flow_2.vti: No such file"));
  }
}

TEST(VtkExport, KeepsUnevenTimesAndAMovingImage) {
  const TemporaryFolder folder;
  run_research_script("vti", folder / "");
  const std::filesystem::path in = folder / "2d_raw";
  patch_file(in / "flow.pvd", R"(<DataSet timestep="0.5" part="0" file="flow_2.vti"/>)", "");
  patch_file(in / "flow_4.vti", R"(Origin="1.25)", R"(Origin="7.25)");
  const Sequence uneven({.path = in / "flow.pvd"});
  EXPECT_NEAR(uneven.velocity_scale(1) + uneven.velocity_scale(2), 1.5, 1e-9);
  convert(uneven, {folder / "out", "vti"}, [](int) {});
  const Sequence back({.path = folder / "out"});
  EXPECT_THAT(back.header().times, ElementsAre(0, 0.25, 0.75, 1));
  for (int index = 0; index < 4; ++index)
    EXPECT_NEAR(back.read_stored(index).velocity.at({5, 5, 0})[1], 1, 1e-5);
  EXPECT_LT(distance_between(back.placement(3).to_world, vec3(0.5F), {7.25, 1.25, 1.25}), 1e-9);
  EXPECT_THAT(finding(Sequence({.path = in}), "note"),
              HasSubstr("flow.pvd does not list every file"));
}

TEST(VtkExport, IsReadByVtkAndLeadsBack) {
  const TemporaryFolder folder;
  run_research_script("vti", folder / "");
  for (const int dim : {2, 3}) {
    const std::filesystem::path out = folder / fmt::format("out{}", dim);
    convert(Sequence({.path = folder / (dim == 2 ? "2d_raw" : "3d_raw_cells")}), {out, "vti"},
            [](int) {});
    expect_the_puff(Sequence({.path = out / "frames.pvd"}), dim);
    EXPECT_THAT(contents_of(out / "frames.pvd"),
                HasSubstr(R"(timestep="0.75" file="frame_0003.vti")"));
  }
  std::istringstream words(run_research_script("describe_vti", folder / "out3/frame_0000.vti"));
  const std::vector<double> found{std::istream_iterator<double>(words), {}};
  // These are the size, the first point, the sum of the density and the mean velocity.
  const std::vector<double> expected{12, 16, 8, 1.25, 1.25, 1.25, 80.1105, 0.5, 1, 0};
  EXPECT_THAT(found, testing::Pointwise(testing::DoubleNear(1e-3), expected));
}

}  // namespace
}  // namespace billow
