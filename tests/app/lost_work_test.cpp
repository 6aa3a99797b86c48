// No failure and no second command may cost a user finished work.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <csignal>

#include "app/process.hpp"
#include "formats/files.hpp"
#include "support/recordings.hpp"

namespace billow {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;
using Words = std::vector<std::string>;

Words joined(Words words, const Words& more) {
  words.insert(words.end(), more.begin(), more.end());
  return words;
}

Words small_bake(const fs::path& folder, const Words& more) {
  return joined({"bake", "plume-2d", "--out", folder, "--set", "method=none", "--set", "upres=2",
                 "--set", "picture.height=96"},
                more);
}

/// A limit on the size of files stands in for a full disk.
Process::Outcome run_with_files_up_to(int bytes, const Words& words) {
  return Process(joined({"prlimit", fmt::format("--fsize={}", bytes), BILLOW_PROGRAM}, words))
      .wait();
}

/// Every file below `folder`, with what it holds.
std::map<fs::path, std::string> snapshot_of(const fs::path& folder) {
  std::map<fs::path, std::string> files;
  for (const auto& entry : fs::recursive_directory_iterator(folder)) {
    if (entry.is_regular_file()) files[entry.path()] = contents_of(entry.path());
  }
  return files;
}

TEST(AFullDisk, LeavesNoVideoAndABakeThatResumes) {
  const TemporaryFolder folder;
  const Words bake = small_bake(folder / "out", {"--frames", "200", "--set", "picture.height=192",
                                                 "--export", "mp4", "--resume"});
  const Process::Outcome failed = run_with_files_up_to(20'000, bake);
  EXPECT_EQ(failed.status, 1);
  EXPECT_THAT(failed.err, HasSubstr("cannot write " + (folder / "out/video.mp4").string()));
  EXPECT_THAT(names_in(folder / "out"), testing::ElementsAre(".video", "preset.json", "stats.csv"));
  const Process::Outcome resumed = run_billow(joined(bake, {"--json"}));
  EXPECT_THAT(resumed.out, testing::Not(HasSubstr(R"("event":"frame")")));
  EXPECT_THAT(names_in(folder / "out"),
              testing::ElementsAre("preset.json", "stats.csv", "video.mp4"));
}

TEST(AFullDisk, LeavesTheSequenceThatConvertWasToReplace) {
  const TemporaryFolder folder;
  std::vector<StoredFrame> frames = record_plume(2, 3);
  write_as_uni(folder / "old", frames, 5);
  // The first frame fits on the disk, and the second does not.
  for (Array* array : {&frames[0].density, &frames[0].velocity})
    std::ranges::fill(array->values, 0.0F);
  write_as_uni(folder / "new", frames);
  const auto convert = [&](const char* take) {
    return Words{"convert", folder / take, "--to", "npz", "--out", folder / "out", "--overwrite"};
  };
  ASSERT_EQ(run_billow(convert("old")).status, 0);
  const auto before = snapshot_of(folder / "out");
  const Process::Outcome failed = run_with_files_up_to(2000, convert("new"));
  EXPECT_EQ(failed.status, 1);
  EXPECT_THAT(failed.err, HasSubstr((folder / "out/frame_0001.npz").string()));
  EXPECT_TRUE(snapshot_of(folder / "out") == before);
  ASSERT_EQ(run_billow(convert("new")).status, 0);
  EXPECT_THAT(names_in(folder / "out"),
              testing::ElementsAre("frame_0000.npz", "frame_0001.npz", "frame_0002.npz"));
}

TEST(AFullDisk, LeavesTheBakeThatWasToBeOverwritten) {
  const TemporaryFolder folder;
  ASSERT_EQ(run_billow(small_bake(folder / "out", {"--frames", "3"})).status, 0);
  const auto before = snapshot_of(folder / "out");
  const Process::Outcome failed = run_with_files_up_to(
      20'000,
      small_bake(folder / "out", {"--set", "seed=2", "--export", "png,npz", "--overwrite"}));
  EXPECT_EQ(failed.status, 1);
  EXPECT_THAT(failed.err, HasSubstr((folder / "out/npz/frame_0001.npz").string()));
  EXPECT_TRUE(snapshot_of(folder / "out") == before);
}

TEST(AFolderInUse, IsRefusedUntilItsBakeIsKilled) {
  const TemporaryFolder folder;
  write_as_uni(folder / "sim", record_plume(2, 2));
  Process first(joined({BILLOW_PROGRAM}, small_bake(folder / "out", {"--frames", "100000"})));
  ASSERT_TRUE(eventually([&] { return fs::exists(folder / "out/stats.csv"); }));
  for (const Words& second :
       {small_bake(folder / "out", {"--frames", "1", "--overwrite"}),
        small_bake(folder / "out", {"--frames", "100000", "--resume", "--dry-run"}),
        Words{"convert", folder / "sim", "--to", "npz", "--out", folder / "out"},
        Words{"convert", folder / "sim", "--to", "npz", "--out", folder / "out/png"},
        Words{"sweep", "plume-2d", "--vary", "seed=1,2", "--out", folder / "out"}}) {
    const Process::Outcome refused = run_billow(second);
    EXPECT_EQ(refused.status, 2);
    EXPECT_THAT(refused.err, HasSubstr("another Billow is writing into"));
  }
  first.send(SIGKILL);
  first.wait();
  EXPECT_EQ(run_billow(small_bake(folder / "out", {"--frames", "1", "--overwrite"})).status, 0);
  EXPECT_THAT(names_in(folder / "out"), testing::ElementsAre("png", "preset.json", "stats.csv"));
  EXPECT_THAT(names_in(folder / "out/png"), testing::ElementsAre("frame_0001.png"));
}

TEST(AFolderThatCannotBeWritten, FailsADryRun) {
  const TemporaryFolder folder;
  write_file(folder / "file", "");
  fs::create_directories(folder / "linked");
  // Not even root can write there.
  fs::create_directory_symlink("/proc/sys", folder / "linked/png");
  for (const fs::path& out : {fs::path("/proc/sys"), fs::path("/proc/sys/new/bake"),
                              folder / "file", folder / "linked"}) {
    const Process::Outcome refused = run_billow(small_bake(out, {"--dry-run"}));
    EXPECT_EQ(refused.status, 2);
    EXPECT_THAT(refused.err, HasSubstr("cannot write into \"" + out.string()));
  }
  EXPECT_EQ(run_billow(small_bake(folder / "new/bake", {"--dry-run"})).status, 0);
  EXPECT_THAT(names_in(folder / ""), testing::ElementsAre("file", "linked"));
}

TEST(AVideo, IsNotDeletedOrShortenedWithoutANote) {
  const TemporaryFolder folder;
  const auto told_by = [&](const Words& more) {
    return run_billow(joined(small_bake(folder / "out", {"--frames", "6", "--dry-run"}), more)).err;
  };
  ASSERT_EQ(run_billow(small_bake(folder / "out", {"--frames", "4", "--export", "mp4"})).status, 0);
  EXPECT_THAT(told_by({"--overwrite"}), HasSubstr("deletes the 4 frames"));
  EXPECT_THAT(told_by({"--resume"}), HasSubstr("video.mp4 stays as it is"));
  EXPECT_THAT(told_by({"--resume", "--export", "mp4", "--first", "5"}),
              HasSubstr("video.mp4 will have only frames 5 to 6"));
}

TEST(Overwriting, ASequenceLeavesNoneOfItsChannels) {
  const TemporaryFolder folder;
  write_as_uni(folder / "sim", record_plume(2, 2));
  write_as_uni(folder / "out", record_plume(2, 2));
  for (const char* name : {"flame_0000.uni", "flame_0001.uni", "mine_0000.uni"})
    write_file(folder / "out" / name, "");
  ASSERT_EQ(
      run_billow({"convert", folder / "sim", "--to", "uni", "--out", folder / "out", "--overwrite"})
          .status,
      0);
  EXPECT_THAT(names_in(folder / "out"),
              testing::ElementsAre("density_0000.uni", "density_0001.uni", "mine_0000.uni",
                                   "vel_0000.uni", "vel_0001.uni"));
}

TEST(Overwriting, SaysWhatItDeletesAndHowToRedoARange) {
  const TemporaryFolder folder;
  const fs::path out = folder / "out";
  ASSERT_EQ(run_billow(small_bake(out, {"--frames", "40", "--export", "png,npz"})).status, 0);
  const Process::Outcome told = run_billow(
      small_bake(out, {"--first", "20", "--frames", "30", "--overwrite", "--dry-run", "--json"}));
  EXPECT_THAT(told.err, testing::AllOf(HasSubstr("deletes the 40 frames"), HasSubstr("make 29 of"),
                                       HasSubstr("--redo=20-30")));
  EXPECT_THAT(told.out, HasSubstr(R"("deleted_frames":40)"));

  const std::string good = contents_of(out / "png/frame_0001.png");
  for (const char* frame : {"0019", "0020", "0030", "0031"})
    write_file(out / fmt::format("png/frame_{}.png", frame), good);
  const Process::Outcome redone = run_billow(small_bake(out, {"--frames", "40", "--redo=20-30"}));
  EXPECT_THAT(redone.out, HasSubstr("Baked 11 frames"));
  EXPECT_THAT(redone.err, HasSubstr("The npz files of frames 20 to 30 stay"));
  for (const auto& [frame, stays] :
       {std::pair("0019", true), {"0020", false}, {"0030", false}, {"0031", true}})
    EXPECT_EQ(contents_of(out / fmt::format("png/frame_{}.png", frame)) == good, stays) << frame;
  EXPECT_EQ(read_csv(out / "stats.csv").size(), 41);

  for (const char* range : {"30-20", "20-", "a", "20-41", "2.5"}) {
    const Process::Outcome refused =
        run_billow(small_bake(out, {"--frames", "40", "--redo", range}));
    EXPECT_EQ(refused.status, 2) << range;
    EXPECT_THAT(refused.err, HasSubstr("--redo"));
  }
  EXPECT_THAT(run_billow(small_bake(folder / "typo", {"--redo", "3"})).err,
              HasSubstr("holds no bake"));
  EXPECT_FALSE(fs::exists(folder / "typo"));
}

}  // namespace
}  // namespace billow
