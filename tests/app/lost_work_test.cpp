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
  const ScratchFolder folder;
  const Words bake = small_bake(folder / "out", {"--frames", "150", "--export", "mp4", "--resume"});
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
  const ScratchFolder folder;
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

}  // namespace
}  // namespace billow
