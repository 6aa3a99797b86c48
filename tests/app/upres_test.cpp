#include <gmock/gmock.h>

#include "app/process.hpp"
#include "preset/preset_file.hpp"
#include "support/recordings.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

using testing::HasSubstr;

TEST(Upres, NeedsOnlyAPathAndSaysWhatItChose) {
  for (const int dim : {2, 3}) {
    const TemporaryFolder folder;
    const std::vector<StoredFrame> frames = record_plume(dim, 3);
    write_as_uni(folder / "my \"sim\"", frames, 7);
    const Process::Outcome outcome =
        run_billow({"upres", folder / "my \"sim\"", "--out", folder / "fine"});
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    for (const char* words : {"billowy", "substeps", "memory", "7 to 9"})
      EXPECT_THAT(outcome.err, HasSubstr(words));
    EXPECT_THAT(names_in(folder / "fine/vdb"),
                testing::ElementsAre("frame_0007.vdb", "frame_0008.vdb", "frame_0009.vdb"));
    const Preset chosen = load_preset(folder / "fine/preset.json");
    EXPECT_EQ(chosen.method, "guided");
    EXPECT_EQ(chosen.fine_grid(), frames[0].density.grid.refined(4));
  }
}

TEST(Upres, SharpensAMotionAndRefusesOneThatDoesNotSuitBeforeAnyWork) {
  const TemporaryFolder folder;
  const std::vector<StoredFrame> frames = record_plume(2, 3);
  write_as_uni(folder / "in", frames);
  const auto upres = [&](const char* motion) {
    return run_billow(
        {"upres", folder / "in", "--out", folder / "out", "--factor", "6", "--motion", motion});
  };
  const Process::Outcome refused = upres("5");
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err,
              testing::AllOf(HasSubstr("that works is 6"), testing::Not(HasSubstr("The result"))));
  ASSERT_EQ(upres("3").status, 0);
  const Preset chosen = load_preset(folder / "out/preset.json");
  EXPECT_EQ(chosen.fine_grid(), frames[0].density.grid.refined(3));
  EXPECT_EQ(chosen.result_grid(), frames[0].density.grid.refined(6));
}

TEST(StyleCommand, WritesASmallFileThatUpresTakesAndReplacesNothingUnasked) {
  const TemporaryFolder folder;
  write_as_uni(folder / "in", record_plume(2, 3));
  const auto save = [&](const char* name) {
    return run_billow({"style", "rough", "--dimension", "2", "--out", folder / name});
  };
  ASSERT_EQ(save("mine.style").status, 0);
  EXPECT_LT(std::filesystem::file_size(folder / "mine.style"), 50'000);
  EXPECT_THAT(save("mine.style").err, HasSubstr("--overwrite"));
  EXPECT_THAT(save("mine.json").err, HasSubstr("ends in .style"));
  const Process::Outcome outcome = run_billow(
      {"upres", folder / "in", "--style", folder / "mine.style", "--out", folder / "out"});
  EXPECT_EQ(outcome.status, 0) << outcome.err;
}

TEST(Texture, WritesMeshesAndPicturesAndRefusesADamagedMeshByName) {
  const TemporaryFolder folder;
  const auto texture = [&](const std::string& path, const std::string& out) {
    return run_billow({"texture", path, "--exemplar", "builtin:lava", "--out", folder / out,
                       "--frames", "2", "--set", "surface.samples=3000"});
  };
  ASSERT_EQ(texture("builtin:blob", "first").status, 0);
  EXPECT_THAT(names_in(folder / "first"),
              testing::ElementsAre("ply", "png", "preset.json", "stats.csv"));
  EXPECT_THAT(texture(folder / "first/ply", "second").err, HasSubstr("of the vertices"));
  EXPECT_THAT(names_in(folder / "second/ply"),
              testing::ElementsAre("frame_0001.ply", "frame_0002.ply"));
  EXPECT_THAT(run_billow({"bake", "foam", "--dry-run", "--set", "surface.size=0.01", "--out",
                          folder / "small"})
                  .err,
              HasSubstr("would cover 1×1"));
  std::filesystem::resize_file(folder / "first/ply/frame_0002.ply", 5000);
  const Process::Outcome refused = texture(folder / "first/ply", "third");
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("frame_0002.ply: it is truncated"));
  EXPECT_FALSE(std::filesystem::exists(folder / "third"));
}

TEST(Upres, TakesAStyleFromANameAPresetOrFilesAndSettingsOverrideIt) {
  const TemporaryFolder folder;
  const std::string flat = folder / "flat";
  const std::string solid = folder / "solid";
  write_as_uni(flat, record_plume(2, 3));
  write_as_uni(solid, record_plume(3, 3));
  EXPECT_THAT(shipped_styles(),
              testing::ElementsAre("billowy", "wispy", "rough", "silky", "fog", "pyroclastic"));
  for (const std::string& style : shipped_styles()) {
    for (const std::string& path : {flat, solid}) {
      for (const int factor : {2, 16})
        EXPECT_NO_THROW(check_consistency(upres_preset({path, factor, style})));
    }
  }
  EXPECT_EQ(upres_preset({flat, 4, "rough-source"}).source, load_preset("rough-source").source);
  const Preset from_files = upres_preset({flat, 8, flat});
  EXPECT_EQ(from_files.source.files.path, flat);
  EXPECT_NO_THROW(check_consistency(from_files));
  const Preset changed =
      upres_preset({flat, 4, "", {"source.vorticity=0.5", "frames=2", "method=wavelet"}});
  EXPECT_EQ(std::tuple(changed.source.scene.vorticity, changed.frames, changed.method),
            std::tuple(0.5F, 2, "wavelet"));

  const auto complaint = [&](const std::string& flag, const std::string& value) {
    const Process::Outcome outcome =
        run_billow({"upres", flat, "--out", folder / "fine", flag, value});
    EXPECT_EQ(outcome.status, 2);
    EXPECT_FALSE(std::filesystem::exists(folder / "fine"));
    return outcome.err;
  };
  EXPECT_THAT(complaint("--style", "fluffy"),
              HasSubstr("billowy, wispy, rough, silky, fog and pyroclastic"));
  EXPECT_THAT(complaint("--style", "plume-3d"), HasSubstr("is 2D, but the style's source is 3D"));
  EXPECT_THAT(complaint("--set", "source.emitters=[]"), HasSubstr("no moving smoke"));
  EXPECT_THAT(complaint("--factor", "1"), HasSubstr("--factor"));
  EXPECT_THAT(complaint("--set", "substeps=0"), HasSubstr("auto or a whole number from 1 to 64"));
}

}  // namespace

}  // namespace billow
