#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gmock/gmock.h>

#include "formats/csv.hpp"
#include "formats/files.hpp"
#include "formats/json.hpp"
#include "formats/pictures/png.hpp"
#include "methods/wavelet/options.hpp"
#include "preset/preset_file.hpp"
#include "support/files.hpp"
#include "support/recordings.hpp"
#include "support/shots.hpp"
#include "support/vdb.hpp"

namespace billow {
namespace {

/// Bakes until after `last`, and returns the first frame that it computed.
int bake_until(const Preset& preset, BakeOptions options, int last) {
  std::atomic<bool> stop = false;
  options.execution.stop = &stop;
  int first = 0;
  bake(preset, options, [&](const FrameStats& stats) {
    if (first == 0) first = stats.frame;
    stop = stats.frame >= last;
  });
  return first;
}

void expect_same_bake(const std::filesystem::path& a, const std::filesystem::path& b) {
  ASSERT_EQ(names_in(a), names_in(b));
  for (const char* format : {"npz", "png"}) {
    ASSERT_EQ(names_in(a / format), names_in(b / format));
    for (const std::string& name : names_in(a / format))
      EXPECT_TRUE(contents_of(a / format / name) == contents_of(b / format / name)) << name;
  }
  EXPECT_EQ(read_csv(a / "stats.csv").size(), read_csv(b / "stats.csv").size());
}

BakeOptions resuming(const std::filesystem::path& folder) {
  return {.folder = folder,
          .exports = {.formats = {"png", "npz"}},
          .resume = true,
          .checkpoint_seconds = 0};
}

TEST(Resume, AnImportThatWasBakedBeforeSubstepsGoesOnWithoutThem) {
  const TemporaryFolder folder;
  write_as_uni(folder / "sim", record_plume(2, 6));
  const Preset automatic = importing(2, folder / "sim");
  Preset single = automatic;
  single.substeps = 1;
  single.source_start = 0;
  bake_until(single, resuming(folder / "whole"), single.frames);
  bake_until(single, resuming(folder / "old"), 2);
  Json json = parse_json(contents_of(folder / "old/preset.json"));
  json.erase("substeps");
  json["source"].erase("start");
  write_file(folder / "old/preset.json", json.dump());
  bake_until(automatic, resuming(folder / "old"), 3);
  bake_until(automatic, resuming(folder / "old"), single.frames);
  expect_same_bake(folder / "old", folder / "whole");
}

void expect_resuming_to_change_nothing(int dim) {
  const TemporaryFolder files;
  write_as_uni(files / "", record_plume(3, 8));
  std::vector<Preset> presets{small_preset(2), importing(3, files / ""), library_preset(2),
                              library_preset(3)};
  for (const char* setting : {"method=transfer", "method=none", "method=direct",
                              R"(transfer={"seams":"blend","align":true})", "method=wavelet"}) {
    apply_setting(presets.emplace_back(small_preset(3)), setting);
  }
  apply_setting(presets.emplace_back(importing(3, files / "")), "method=guided");
  apply_settings(presets.emplace_back(small_preset(2)),
                 {"motion_upres=4", "source.transport=mapped"});
  apply_settings(presets.emplace_back(small_preset(2)), {"motion_upres=2", "method=direct"});
  presets[1].source_start = presets.back().source_start = 4;
  presets.back().substeps = 2;
  for (const char* method : {"direct", "guided", "transfer", "wavelet"}) {
    Preset& dyed = presets.emplace_back(small_preset(2));
    dyed.method = method;
    dyed.target.scene.emitters[0].dye = 0.5F;
  }
  presets.emplace_back(presets.back()).options<WaveletOptions>() = {.octaves = 3, .particles = 2};
  apply_setting(
      presets.emplace_back(small_preset(2)),
      R"(look={"exemplar":"builtin:fire","orient":true,"parameter_map":"builtin:brightness"})");
  for (const Preset& preset : presets) {
    SCOPED_TRACE(&preset - presets.data());
    if (preset.target.grid.dim() != dim) continue;
    const TemporaryFolder folder;
    BakeOptions on_one_thread = resuming(folder / "whole");
    on_one_thread.execution.threads = 1;
    bake_until(preset, on_one_thread, 8);
    bake_until(preset, resuming(folder / "parts"), 3);
    EXPECT_EQ(bake_until(preset, resuming(folder / "parts"), 5), 4);
    EXPECT_EQ(bake_until(preset, resuming(folder / "parts"), 8), 6);
    expect_same_bake(folder / "whole", folder / "parts");
    EXPECT_EQ(bake_until(preset, resuming(folder / "parts"), 8), 0);
  }
}

TEST(Resume, ContinuesFromTheCheckpointToTheSameArrays) { expect_resuming_to_change_nothing(2); }

TEST(LongResume, ContinuesFromTheCheckpointToTheSameArraysIn3D) {
  expect_resuming_to_change_nothing(3);
}

TEST(Resume, SurvivesWhatAKilledBakeLeaves) {
  const TemporaryFolder folder;
  Preset preset = small_preset(2);
  bake_until(preset, resuming(folder / "whole"), 8);
  preset.frames = 6;
  bake_until(preset, resuming(folder / "parts"), 4);
  patch_file(folder / "parts/checkpoint.bin", std::string(64, '\0'), std::string(64, '\1'));
  append_to_file(folder / "parts/stats.csv", "5,0.1");
  write_file(folder / "parts/npz/.frame_0005.npz.77.part.AbCdEf", "half");
  preset.frames = 8;
  EXPECT_EQ(bake_until(preset, resuming(folder / "parts"), 8), 1);
  expect_same_bake(folder / "whole", folder / "parts");
  EXPECT_EQ(contents_of(folder / "whole/seam_energy.csv"),
            contents_of(folder / "parts/seam_energy.csv"));

  BakeOptions other_fields = resuming(folder / "parts");
  other_fields.exports.fields = {"detail"};
  EXPECT_THAT(refusal([&] { bake_until(preset, other_fields, 8); }),
              testing::HasSubstr("--fields density,velocity"));
  preset.seed = 9;
  EXPECT_THAT(refusal([&] { bake_until(preset, resuming(folder / "parts"), 8); }),
              testing::HasSubstr("baked with seed=1"));
}

TEST(Resume, KeepsTheRowsOfEarlierFramesAndFillsGaps) {
  const TemporaryFolder folder;
  const Preset preset = small_preset(2);
  bake_until(preset, resuming(folder / "whole"), 8);
  bake_until(preset, resuming(folder / "parts"), 3);
  const std::string first_rows = contents_of(folder / "parts/stats.csv");
  BakeOptions later = resuming(folder / "parts");
  later.first_frame = 6;
  bake_until(preset, later, 8);
  EXPECT_THAT(contents_of(folder / "parts/stats.csv"), testing::StartsWith(first_rows + "6,"));

  // A spreadsheet has saved the table, with a column of the user's.
  std::string edited = "\xEF\xBB\xBF";
  for (const auto& row : read_csv(folder / "parts/stats.csv"))
    edited += fmt::format("{},\"a, b\"\r\n", fmt::join(row, ","));
  write_file(folder / "parts/stats.csv", edited);
  bake_until(preset, resuming(folder / "parts"), 8);
  expect_same_bake(folder / "whole", folder / "parts");
  EXPECT_EQ(contents_of(folder / "whole/seam_energy.csv"),
            contents_of(folder / "parts/seam_energy.csv"));
  const auto rows = parse_csv(contents_of(folder / "parts/stats.csv"));
  for (int frame = 1; frame <= 8; ++frame) {
    EXPECT_EQ(rows.at(frame).front(), std::to_string(frame));
    EXPECT_EQ(rows.at(frame).back(), frame == 4 || frame == 5 ? "" : "a, b");
  }
  write_file(folder / "parts/stats.csv", "Dear diary\n");
  EXPECT_THAT(refusal([&] { bake_until(preset, resuming(folder / "parts"), 8); }),
              testing::HasSubstr("stats.csv"));
}

void expect_damage_to_be_mended(Preset preset, const std::vector<std::string>& formats) {
  const TemporaryFolder folder;
  preset.frames = 4;
  BakeOptions options = resuming(folder / "");
  options.exports.formats = formats;
  bake_until(preset, options, 4);
  for (const FrameFolder& kind : options.exports.folders({})) {
    SCOPED_TRACE(kind.name);
    std::vector<std::uintmax_t> sizes;
    for (int frame = 1; frame <= 3; ++frame) {
      sizes.push_back(std::filesystem::file_size(folder / kind.file(frame)));
      std::filesystem::resize_file(folder / kind.file(frame), (sizes.back() - 1) * (frame - 1) / 2);
    }
    const auto untouched = std::filesystem::last_write_time(folder / kind.file(4));
    bake_until(preset, options, 4);
    for (int frame = 1; frame <= 3; ++frame)
      EXPECT_EQ(std::filesystem::file_size(folder / kind.file(frame)), sizes[frame - 1]);
    EXPECT_EQ(std::filesystem::last_write_time(folder / kind.file(4)), untouched);
  }
}

TEST(Resume, WritesEmptyAndTruncatedFilesAgainInEveryFormat) {
  expect_damage_to_be_mended(small_preset(2), {"png", "exr", "npz", "vdb", "vti"});
  Preset surface = load_preset("foam", {"surface.samples=1000"});
  expect_damage_to_be_mended(surface, {"ply"});
}

TEST(Resume, WarnsWhereAnotherTakeJoinsUntilThatIsRedone) {
  const TemporaryFolder folder;
  Preset preset = small_preset(2);
  preset.method = "guided";
  std::vector<std::string> warnings;
  BakeOptions options = resuming(folder / "parts");
  options.warn = [&](const std::string& warning) { warnings.push_back(warning); };
  // Another seed stands in for a release with other billows. They may not show in the first frame.
  Preset other = preset;
  other.seed = 2;
  bake_until(other, options, 4);
  write_file(folder / "parts/preset.json", format_preset(preset));
  EXPECT_EQ(bake(preset, options), 8);
  ASSERT_EQ(warnings.size(), 1);
  EXPECT_THAT(warnings[0], testing::AllOf(testing::HasSubstr("between frames 4 and 5"),
                                          testing::ContainsRegex("--redo=[12]-4")));
  preset.frames = 9;
  bake_until(preset, options, 9);
  EXPECT_THAT(warnings, testing::ElementsAre(warnings[0], warnings[0]));
  warnings.pop_back();
  options.redo = {1, 2};
  bake_until(preset, options, 8);
  ASSERT_EQ(warnings.size(), 2);
  EXPECT_THAT(warnings[1], testing::AllOf(testing::HasSubstr("between frames 2 and 3 and"),
                                          testing::HasSubstr("--redo=3-4")));

  // A plain resume finishes a redo that was interrupted.
  options.redo = {3, 4};
  bake_until(preset, options, 3);
  options.redo = {};
  bake_until(preset, options, 8);
  EXPECT_EQ(warnings.size(), 2);
  bake_until(preset, resuming(folder / "whole"), 9);
  expect_same_bake(folder / "whole", folder / "parts");
}

/// Puts another file in the place of `file`, and leaves its time as it was.
void swap_in(const std::filesystem::path& other, const std::filesystem::path& file) {
  const auto time = std::filesystem::last_write_time(file);
  write_file(file, contents_of(other));
  std::filesystem::last_write_time(file, time);
}

TEST(Resume, JudgesItsInputsByWhatTheyHold) {
  const TemporaryFolder folder;
  write_as_uni(folder / "sim", record_plume(2, 6));
  for (const char* name : {"a.png", "b.png"}) {
    Image picture(24, 24);
    std::ranges::fill(picture.rgba, 100 + name[0]);
    write_png(folder / name, picture, Alpha::straight);
  }
  const auto resume_until = [&](int last) {
    Preset preset = importing(2, folder / "sim");
    preset.appearance.files.exemplar = folder / "a.png";
    bake_until(preset, resuming(folder / "out"), last);
  };
  resume_until(2);
  const auto later = std::filesystem::file_time_type::clock::now() + std::chrono::hours(1);
  for (const auto& [file, other, name] :
       {std::tuple("sim/vel_0004.uni", "sim/vel_0003.uni", "sim has changed"),
        {"sim/density_0000.uni", "sim/density_0001.uni", "sim has changed"},
        {"a.png", "b.png", "exemplars has changed"}}) {
    write_file(folder / "kept", contents_of(folder / file));
    swap_in(folder / other, folder / file);
    EXPECT_THAT(refusal([&] { resume_until(6); }), testing::HasSubstr(name));
    swap_in(folder / "kept", folder / file);
    std::filesystem::last_write_time(folder / file, later);
  }
  EXPECT_EQ(refusal([&] { resume_until(3); }), "no error");
  // The bakes of earlier releases have no checksums.
  std::filesystem::remove(folder / "out/inputs.json");
  EXPECT_THAT(refusal([&] { resume_until(6); }), testing::HasSubstr("has changed"));
}

TEST(Resume, RefusesTheSameSmokeInAnotherPlace) {
  const TemporaryFolder folder;
  std::filesystem::create_directory(folder / "sim");
  const auto resume_with_smoke_at = [&](double x) {
    glm::dmat4 place(1);
    place[3].x = x;
    for (int number = 0; const StoredFrame& frame : record_plume(2, 3))
      write_vdb(folder / fmt::format("sim/smoke_{}.vdb", ++number),
                std::array{VdbGrid{"density", frame.density, place}}, {});
    return refusal([&] { bake_until(importing(2, folder / "sim"), resuming(folder / "out"), 1); });
  };
  EXPECT_EQ(resume_with_smoke_at(0), "no error");
  EXPECT_EQ(resume_with_smoke_at(0), "no error");
  EXPECT_THAT(resume_with_smoke_at(5), testing::HasSubstr("sim has changed"));
}

TEST(Bake, StopsAtAFrameThatWasReplacedInMidRun) {
  const TemporaryFolder folder;
  write_as_uni(folder / "sim", record_plume(2, 8));
  EXPECT_THAT(refusal([&] {
                bake(importing(2, folder / "sim"), resuming(folder / "out"),
                     [&](const FrameStats&) {
                       swap_in(folder / "sim/density_0000.uni", folder / "sim/density_0006.uni");
                     });
              }),
              testing::ContainsRegex("frame 6 of .*sim has changed"));
  EXPECT_FALSE(std::filesystem::exists(folder / "out/npz/frame_0006.npz"));
}

TEST(Resume, RefusesAUsersOwnPreset) {
  const TemporaryFolder folder;
  const Preset preset = small_preset(2);
  write_file(folder / "preset.json", "// Mine.\n" + format_preset(preset));
  EXPECT_THAT(refusal([&] { bake_until(preset, resuming(folder / ""), 4); }),
              testing::HasSubstr("preset.json exists"));
}

}  // namespace
}  // namespace billow
