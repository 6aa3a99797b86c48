#include <gmock/gmock.h>

#include "bake/bake.hpp"
#include "formats/files.hpp"
#include "formats/json.hpp"
#include "methods/wavelet/options.hpp"
#include "preset/preset_file.hpp"
#include "support/files.hpp"
#include "support/recordings.hpp"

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
  const ScratchFolder folder;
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
  const ScratchFolder files;
  write_as_uni(files / "", record_plume(3, 8));
  std::vector<Preset> presets{small_preset(2), importing(3, files / ""), library_preset(2),
                              library_preset(3)};
  for (const char* setting : {"method=transfer", "method=none", "method=direct",
                              R"(transfer={"seams":"blend","align":true})", "method=wavelet"}) {
    apply_setting(presets.emplace_back(small_preset(3)), setting);
  }
  apply_setting(presets.emplace_back(importing(3, files / "")), "method=guided");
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
    const ScratchFolder folder;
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
  const ScratchFolder folder;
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

TEST(Resume, RefusesChangedInputAndAUsersOwnPreset) {
  const ScratchFolder folder;
  write_as_uni(folder / "sim", record_plume(2, 4));
  const Preset preset = importing(2, folder / "sim");
  bake_until(preset, resuming(folder / "out"), 2);
  std::filesystem::last_write_time(
      folder / "sim/vel_0001.uni",
      std::filesystem::file_time_type::clock::now() + std::chrono::hours(1));
  EXPECT_THAT(refusal([&] { bake_until(preset, resuming(folder / "out"), 4); }),
              testing::HasSubstr("sim has changed"));

  write_file(folder / "preset.json", "// Mine.\n" + format_preset(preset));
  EXPECT_THAT(refusal([&] { bake_until(preset, resuming(folder / ""), 4); }),
              testing::HasSubstr("preset.json exists"));
}

}  // namespace
}  // namespace billow
