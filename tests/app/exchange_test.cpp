#include <fmt/format.h>
#include <gmock/gmock.h>

#include "app/process.hpp"
#include "core/platform.hpp"
#include "formats/files.hpp"
#include "formats/json.hpp"
#include "support/recordings.hpp"
#include "support/vdb.hpp"

namespace billow {
namespace {

using testing::HasSubstr;

Json info_of(const std::filesystem::path& path) {
  const Process::Outcome outcome = run_billow({"info", path, "--json"});
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  return Json::parse(outcome.out);
}

TEST(Info, GivesExactFigures) {
  const TemporaryFolder folder;
  const Grid grid(2, {5, 4, 1});
  std::vector<StoredFrame> frames(2, {Array(grid, 1), Array(grid, 2)});
  *frames[1].density.at({1, 2, 0}) = 1;
  *frames[1].density.at({3, 2, 0}) = 3;
  std::copy_n(std::array{3.0F, -4.0F}.begin(), 2, frames[1].velocity.at({4, 0, 0}));
  write_as_uni(folder / "", frames, 9);
  const Json info = info_of(folder / "");
  EXPECT_EQ(info["size"], Json({5, 4, 1}));
  EXPECT_EQ(info["first_frame"], 9);
  EXPECT_TRUE(info["stats"][0]["centre_of_mass"].is_null());
  EXPECT_EQ(
      info["stats"][1],
      Json::parse(
          R"({"frame": 10, "density_sum": 4, "centre_of_mass": [3, 2.5, 0.5], "max_speed": 5})"));
  EXPECT_THAT(run_billow({"info", folder / "", "--set", "velocity_scale=2"}).out,
              HasSubstr("2, as set"));
  EXPECT_EQ(run_billow({"info", folder / "absent"}).status, 2);
  const std::string picture = folder / "a.png";
  write_file(picture, "mine");
  EXPECT_EQ(run_billow({"info", folder / "", "--picture", picture}).status, 2);
  EXPECT_EQ(contents_of(picture), "mine");
  EXPECT_EQ(run_billow({"info", folder / "", "--picture", picture, "--overwrite"}).status, 0);
  EXPECT_EQ(read_png(picture).width, 2 * 600 + 2);
  EXPECT_EQ(run_billow({"convert", folder / "", "--out", folder / "out", "--to", "gif"}).status, 2);
  EXPECT_EQ(run_billow({"convert", folder / "", "--out", folder / "out", "--to", "vdb"}).status, 0);
  EXPECT_EQ(info_of(folder / "out")["stats"][1]["density_sum"], 4);
}

TEST(Info, AgreesWithTheFactsOfRealFiles) {
  if (shared_data("").empty()) GTEST_SKIP() << "../shared/data is not there";
  for (const std::string name :
       {"blender_plume_res32", "blender_adaptive_obstacle_res48", "blender_noise_x4_sample",
        "manta2d_target_32x48", "manta2d_source_128x192", "manta3d_target_16x24x16"}) {
    SCOPED_TRACE(name);
    const Json facts = Json::parse(contents_of(shared_data(name) / "facts.json"));
    const bool is_noise = facts.contains("lowres_dims_xyz");
    const Json info = info_of(shared_data(name) / (is_noise ? "fluid_noise_0020.vdb" : ""));
    EXPECT_EQ(info["size"], facts["dims_xyz"]);
    for (const char* key : {"frames", "first_frame", "up_axis"}) EXPECT_EQ(info[key], facts[key]);
    const double scale = facts.value("stored_velocity_to_cells_per_frame", 1.0);
    for (const auto& item : facts["stats"].items()) {
      const Json& fact = item.value();
      const Json& row = info["stats"][std::stoi(item.key()) - facts["first_frame"].get<int>()];
      EXPECT_NEAR(row["density_sum"].get<double>() /
                      fact[is_noise ? "density_noise_sum" : "density_sum"].get<double>(),
                  1, 1e-3);
      for (int axis = 0; axis < 3; ++axis)
        EXPECT_NEAR(row["centre_of_mass"][axis], fact["centre_of_mass_xyz"][axis], 0.02);
      EXPECT_NEAR(row["max_speed"], fact.value("max_speed_stored", 0.0) * scale, 1e-4);
    }
  }
}

TEST(Export, FirstIsANumberOfTheImportedFrames) {
  const TemporaryFolder folder;
  const Grid grid(2, {8, 8, 1});
  std::vector<StoredFrame> frames(3, {Array(grid, 1), Array(grid, 2)});
  for (StoredFrame& frame : frames) *frame.density.at({4, 4, 0}) = 1;
  write_as_uni(folder / "", frames, 10);
  const TemporaryFolder out;
  const auto bake_from = [&](const char* first) {
    return run_billow({"bake", "plume-2d", "--set", "target.path=" + (folder / "").string(),
                       "--out", out / "", "--first", first});
  };
  EXPECT_THAT(bake_from("2").err, HasSubstr("--first must be from 10 to 12, not 2"));
  EXPECT_THAT(bake_from("11").out, HasSubstr("Baked 2 frames"));
  EXPECT_THAT(names_in(out / "png"), testing::ElementsAre("frame_0011.png", "frame_0012.png"));
}

TEST(Video, HasEveryFrameAndNeedsFfmpeg) {
  const TemporaryFolder folder;
  const std::filesystem::path out = folder / "100%d; $(true)";
  std::vector<std::string> command{"env",
                                   "PATH=" + (folder / "").string(),
                                   BILLOW_PROGRAM,
                                   "bake",
                                   "plume-2d",
                                   "--out",
                                   out,
                                   "--frames",
                                   "5",
                                   "--first",
                                   "2",
                                   "--export",
                                   "mp4",
                                   "--set",
                                   "picture.height=65"};
  const Process::Outcome without = Process(command).wait();
  EXPECT_EQ(without.status, 2);
  EXPECT_THAT(without.err, HasSubstr("needs ffmpeg"));
  if (!find_program("ffprobe")) GTEST_SKIP() << "ffmpeg is not installed";

  const Process::Outcome outcome = run_billow({command.begin() + 3, command.end()});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(names_in(out),
              testing::ElementsAre("preset.json", "seam_energy.csv", "stats.csv", "video.mp4"));
  EXPECT_THAT(run_program(*find_program("ffprobe"), {"-show_streams", "video.mp4"}, out),
              HasSubstr("nb_frames=4\n"));
}

TEST(Export, AFileThatCannotBeWrittenWholeIsNotThere) {
  for (const std::string format : {"png", "npz", "vdb"}) {
    const TemporaryFolder folder;
    const Process::Outcome outcome =
        Process({"prlimit", "--fsize=14000", BILLOW_PROGRAM, "bake", "plume-2d", "--out",
                 folder / "", "--first", "60", "--export", format})
            .wait();
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.err, HasSubstr("frame_0060." + format + ": "));
    EXPECT_FALSE(std::filesystem::exists(folder / format)) << "An empty folder would have gone.";
  }
}

TEST(Install, TheProgramRunsAndTheExampleBuilds) {
  const TemporaryFolder folder;
  const std::filesystem::path prefix = folder / "prefix";
  const auto run = [&](const std::filesystem::path& program,
                       const std::vector<std::string>& arguments) {
    return run_program(program, arguments, folder / "");
  };
  run(BILLOW_CMAKE, {"--install", BILLOW_BUILD_DIR, "--prefix", prefix});
  EXPECT_THAT(run(prefix / "bin/billow", {"bake", "plume-2d", "--frames", "1", "--out", "out"}),
              HasSubstr("Baked 1 frame"));
  EXPECT_THAT(names_in(prefix / "include/billow"), testing::ElementsAre("billow.hpp"));
  EXPECT_THAT(contents_of(prefix / "share/man/man1/billow.1"), HasSubstr(".SS billow upres"));
  EXPECT_THAT(contents_of(prefix / "share/bash-completion/completions/billow"),
              HasSubstr("complete"));
  run(BILLOW_CMAKE, {"-S", prefix / "share/doc/billow/example", "-B", "example",
                     "-DCMAKE_PREFIX_PATH=" + prefix.string()});
  run(BILLOW_CMAKE, {"--build", "example"});
  EXPECT_THAT(run(folder / "example/total_smoke", {"plume-2d", "frames=2"}),
              testing::MatchesRegex("1 1[0-9.]+\n2 1[0-9.]+\n"));
}

TEST(StandardOutput, HoldsNoWarningOfALibrary) {
  const TemporaryFolder folder;
  write_vdb(folder / "a.vdb",
            std::array{VdbGrid{"density", record_plume(3, 1)[0].density, glm::dmat4(1)}}, {});
  constexpr std::size_t version_at = 8;
  write_file(folder / "a.vdb", contents_of(folder / "a.vdb").replace(version_at, 1, "\xF0"));
  const Process::Outcome outcome = run_billow({"info", folder / "a.vdb", "--json"});
  // An OpenVDB that was built without a logger cannot be silenced, but uses the other stream.
  EXPECT_THAT(outcome.err,
              testing::MatchesRegex("(WARNING: unsupported VDB file format[^\n]*\n)*"));
  EXPECT_THAT(Json::parse(outcome.out)["findings"]["note"].get<std::string>(),
              HasSubstr("version 240, is newer"));
}

TEST(FrameNumbersOnTheCommandLine, MayBeNegativeOrHaveAFraction) {
  const TemporaryFolder folder;
  std::filesystem::create_directory(folder / "in");
  for (double number = -1; const StoredFrame& frame : record_plume(2, 4)) {
    write_vdb(folder / fmt::format("in/smoke.{}.vdb", number),
              std::array{VdbGrid{"density", frame.density, glm::dmat4(1)}}, {});
    number += 0.5;
  }
  const auto upres_from = [&](const char* first) {
    return run_billow({"upres", folder / "in", "--out", folder / "out", "--export", "png,mp4",
                       "--set", "picture.height=32", "--first", first});
  };
  EXPECT_THAT(upres_from("0.25").err, HasSubstr("the nearest frames are 0 and 0.5"));
  EXPECT_EQ(upres_from("-0.5").status, 0);
  EXPECT_THAT(
      names_in(folder / "out/png"),
      testing::UnorderedElementsAre("frame_-0000.5.png", "frame_0000.png", "frame_0000.5.png"));
  EXPECT_EQ(Process({"ffprobe", "-v", "error", "-show_entries", "stream=r_frame_rate,nb_frames",
                     "-of", "csv=p=0", folder / "out/video.mp4"})
                .wait()
                .out,
            "48/1,3\n");
}

}  // namespace
}  // namespace billow
