#include <gmock/gmock.h>

#include <csignal>

#include "app/process.hpp"
#include "formats/files.hpp"
#include "preset/preset_file.hpp"
#include "support/recordings.hpp"

namespace billow {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Key;

TEST(CommandLine, ListsThePresetsNameFirst) {
  const Process::Outcome outcome = run_billow({"presets"});
  EXPECT_EQ(outcome.status, 0);
  for (const std::string name : {"plume-2d", "obstacle-2d", "plume-3d", "obstacle-3d"}) {
    EXPECT_THAT("\n" + outcome.out, HasSubstr("\n" + name + " "));
  }
}

TEST(CommandLine, BakesPicturesByDefault) {
  const TemporaryFolder folder;
  const std::string out = folder / "a {} %s 'b'";
  const Process::Outcome outcome =
      run_billow({"bake", "--set", "seed=5", "obstacle-3d", "--out", out, "--frames", "2"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.out, HasSubstr(out));
  EXPECT_THAT(outcome.err, HasSubstr("frame 2/2, 0.0 s left"));
  EXPECT_THAT(names_in(out), ElementsAre("png", "preset.json", "seam_energy.csv", "stats.csv"));
  EXPECT_THAT(names_in(out + "/png"), ElementsAre("frame_0001.png", "frame_0002.png"));
  EXPECT_EQ(load_preset(out + "/preset.json").seed, 5);
}

TEST(CommandLine, ExportsTheFieldsAskedFor) {
  const TemporaryFolder folder;
  const auto bake = [&](std::vector<std::string> more) {
    more.insert(more.begin(), {"bake", "plume-2d", "--out", folder / "", "--frames", "1",
                               "--overwrite", "--threads", "1"});
    EXPECT_EQ(run_billow(more).status, 0);
  };
  bake({"--export", "none"});
  EXPECT_THAT(names_in(folder / ""), ElementsAre("preset.json", "seam_energy.csv", "stats.csv"));
  bake({"--export", "npz"});
  EXPECT_THAT(read_npz(folder / "npz/frame_0001.npz"),
              ElementsAre(Key("density"), Key("velocity")));
  bake({"--export", "png,npz", "--fields", "source_density,detail", "--set", "method=none"});
  EXPECT_THAT(read_npz(folder / "npz/frame_0001.npz"),
              ElementsAre(Key("detail"), Key("source_density")));
}

TEST(CommandLine, BadInputExitsWith2NamesTheCauseAndWritesNothing) {
  const TemporaryFolder folder;
  write_file(folder / "broken.json", "{\n\"frames\": }");
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
      {{"plume-2d", "--set", "transfer.gama=1"}, "transfer.gamma"},
      {{"plume-2d", "--frames", "0"}, "frames must be a whole number from 1"},
      {{"plume-2d", "--first", "0"}, "--first must be from 1 to 200, not 0"},
      {{"plume-2d", "--threads", "0"}, "--threads"},
      {{"plume-2d", "--export", "gif"}, "gif"},
      {{"plume-2d", "--fields", "heat"}, "heat"},
      {{"plume-2d", "--colour"}, "--colour"},
      {{"plume-2d", "--set", "source.size=[64,64,64]"}, "dimensions differ"},
      {{"plume-3d", "--set", "target.size=[500,500,500]"}, "memory"},
      {{folder / "broken.json"}, "broken.json: parse error at line 2, column 11"},
      {{}, "PRESET is required"},
  };
  for (auto [arguments, cause] : cases) {
    arguments.insert(arguments.begin(), {"bake", "--out", folder / "out"});
    const Process::Outcome outcome = run_billow(arguments);
    EXPECT_EQ(outcome.status, 2) << cause;
    EXPECT_THAT(outcome.err, HasSubstr(cause));
  }
  EXPECT_THAT(names_in(folder / ""), ElementsAre("broken.json"));
  EXPECT_EQ(run_billow({"bake", "plume-2d", "--out", folder / "broken.json"}).status, 2);
  EXPECT_EQ(run_billow({"no-such-preset"}).status, 2);
}

TEST(CommandLine, AMisspeltWordGetsTheNearestCommandOrPreset) {
  EXPECT_THAT(run_billow({"bakee"}).err, HasSubstr("the nearest is \"bake\""));
  EXPECT_THAT(run_billow({"swep", "plume-2d", "--out", "x"}).err, HasSubstr("is \"sweep\""));
  EXPECT_THAT(run_billow({"plume2d"}).err, HasSubstr("the nearest is \"plume-2d\""));
}

TEST(CommandLine, ASweepGoesOnAfterAFailedCaseAndSkipsFinishedOnes) {
  const TemporaryFolder folder;
  const std::vector<std::string> command{"sweep", "plume-2d", "--frames",
                                         "4",     "--vary",   "method=none,magic,wavelet",
                                         "--out", folder / ""};
  const Process::Outcome first = run_billow(command);
  EXPECT_EQ(first.status, 1);
  EXPECT_THAT(first.out, HasSubstr("Ran 2 of 3"));
  EXPECT_THAT(first.err, HasSubstr("magic"));
  EXPECT_THAT(run_billow(command).out, HasSubstr("Ran 0 of 3"));
  EXPECT_EQ(read_csv(folder / "results.csv").size(), 4);
  EXPECT_THAT(contents_of(folder / "results.csv"), HasSubstr("\n\"none\",,,,,0."));
}

TEST(CommandLine, WithNoDisplayTheWindowPointsToBake) {
  const Process::Outcome outcome = run_billow({});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, HasSubstr("billow bake"));
}

TEST(CommandLine, CtrlCKeepsTheFinishedFrames) {
  const TemporaryFolder folder;
  Process bake({BILLOW_PROGRAM, "bake", "plume-2d", "--out", folder / "", "--frames", "100000",
                "--export", "png,npz"});
  ASSERT_TRUE(eventually([&] { return std::filesystem::exists(folder / "png/frame_0003.png"); }));
  bake.send(SIGINT);
  const Process::Outcome outcome = bake.wait();
  EXPECT_EQ(outcome.status, 1);
  const std::size_t frames = read_csv(folder / "stats.csv").size() - 1;
  EXPECT_THAT(outcome.err,
              HasSubstr("interrupted; " + std::to_string(frames) + " of 100000 frames"));
  EXPECT_EQ(names_in(folder / "png").size(), frames);
  EXPECT_EQ(names_in(folder / "npz").size(), frames);
  EXPECT_EQ(read_npz(folder / "npz" / names_in(folder / "npz").back()).size(), 2);
}

TEST(CommandLine, NamesTheKeysThatCannotAct) {
  const TemporaryFolder folder;
  EXPECT_EQ(run_billow(
                {"bake", "plume-2d", "--out", folder / "out", "--set", "camera.yaw=3", "--dry-run"})
                .err,
            "camera.yaw has no effect, as the run is 2D.\n");
  const Process::Outcome swept =
      run_billow({"sweep", "plume-2d", "--out", folder / "out", "--frames", "1", "--vary",
                  "method=none,wavelet", "--set", "wavelet.strength=2", "--set", "guided.tilt=1"});
  EXPECT_THAT(swept.err,
              testing::StartsWith("guided.tilt has no effect, as the method is none.\nCase"));
}

TEST(AnUnusedSource, MayHaveTheOtherDimension) {
  const TemporaryFolder folder;
  const auto bake_with = [&](const std::string& name, const std::string& setting) {
    return run_billow({"bake", "plume-2d", "--out", folder / name, "--frames", "3", "--export",
                       "npz", "--set", "target.size=[6,8,6]", "--set", "method=guided", "--set",
                       "guided.example=0", "--set", setting});
  };
  ASSERT_EQ(bake_with("flat", "source.size=[40,48]").status, 0);
  ASSERT_EQ(bake_with("deep", "source.size=[20,24,20]").status, 0);
  EXPECT_EQ(read_npz(folder / "flat/npz/frame_0003.npz"),
            read_npz(folder / "deep/npz/frame_0003.npz"));
  EXPECT_EQ(bake_with("noise", "method=wavelet").status, 0);
  EXPECT_THAT(bake_with("used", "guided.example=1").err, HasSubstr("the dimensions differ"));
}

}  // namespace
}  // namespace billow
