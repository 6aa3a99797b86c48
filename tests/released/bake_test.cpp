#include <gmock/gmock.h>

#include <filesystem>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "released/released.hpp"

namespace billow::released {
namespace {

/// Expects `info` to say of a bake's frames what the release said of its own.
void expect_info_kept(const std::filesystem::path& bake, const std::string& format) {
  SCOPED_TRACE(format);
  nlohmann::json then = json_in(pinned("0.1/info-" + format + ".json"));
  const auto now = nlohmann::json::parse(output_of(run_billow({"info", bake / format, "--json"})));
  EXPECT_THAT(now.at("grids").get<std::vector<std::string>>(),
              testing::IsSupersetOf(then.at("grids").get<std::vector<std::string>>()));
  // The findings are prose, which may be reworded.
  for (const auto& finding : then.at("findings").items())
    EXPECT_TRUE(now.at("findings").contains(finding.key())) << finding.key() << " is gone";
  then.erase("grids");
  then.erase("findings");
  expect_kept(then, now, tolerance);
}

TEST(ReleasedBake, ItsFramesAreRead) {
  for (const char* format : {"npz", "vdb"}) expect_info_kept(pinned("0.1/bake"), format);
}

TEST(ReleasedBake, ItsPresetGivesTheSameFiles) {
  const TemporaryFolder folder;
  const std::filesystem::path then = pinned("0.1/bake");
  const std::filesystem::path now = folder / "bake";
  output_of(run_billow(
      {"bake", then / "preset.json", "--out", now, "--export", "png,npz,vdb", "--fields", "all"}));
  expect_bake_kept(then, now);
  for (const char* format : {"npz", "vdb"}) expect_info_kept(now, format);
}

TEST(ReleasedBake, IsLengthenedWithoutRewritingItsFrames) {
  const TemporaryFolder folder;
  const std::filesystem::path bake = copy_pinned("0.1/bake", folder);
  backdate(bake / "vdb/frame_0002.vdb");
  output_of(run_billow({"bake", pinned("0.1/bake/preset.json"), "--out", bake, "--frames", "3",
                        "--export", "png,npz,vdb", "--fields", "all", "--resume"}));
  EXPECT_TRUE(is_still_backdated(bake / "vdb/frame_0002.vdb"));
  EXPECT_TRUE(std::filesystem::exists(bake / "vdb/frame_0003.vdb"));
  expect_whole_rows(bake / "stats.csv", 1, 3);
}

// Billow may use the checkpoint, or ignore it and compute the first frames again.
TEST(ReleasedBake, AnInterruptedOneResumesToTheArraysOfAWholeRun) {
  const TemporaryFolder folder;
  const std::filesystem::path bake = copy_pinned("0.1/interrupted", folder);
  ASSERT_TRUE(std::filesystem::exists(bake / "checkpoint.bin"));
  backdate(bake / "npz/frame_0003.npz");
  output_of(run_billow(
      {"bake", pinned("0.1/scene-2d.json"), "--out", bake, "--export", "npz", "--resume"}));
  expect_arrays_kept(pinned("0.1/resumed.npz"), bake / "npz/frame_0006.npz");
  EXPECT_TRUE(is_still_backdated(bake / "npz/frame_0003.npz"));
  EXPECT_FALSE(std::filesystem::exists(bake / "checkpoint.bin"));
  expect_whole_rows(bake / "stats.csv", 1, 6);
}

}  // namespace
}  // namespace billow::released
