#include <gmock/gmock.h>

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

#include "released/released.hpp"

namespace billow::released {
namespace {

std::string sweep_into(const std::filesystem::path& folder) {
  return output_of(
      run_billow({"sweep", pinned("0.1/scene-2d.json"), "--out", folder, "--frames", "2", "--set",
                  "render.opacity=0", "--vary", "method=none,transfer", "--export", "npz"}));
}

TEST(ReleasedSweep, TheSameCommandRunsNoCaseAndReportsTheSameFigures) {
  const TemporaryFolder folder;
  const std::filesystem::path sweep = copy_pinned("0.1/sweep", folder);
  backdate(sweep / "results.csv");
  EXPECT_THAT(sweep_into(sweep), testing::HasSubstr("Ran 0 of 2 cases"));
  EXPECT_EQ(names_in(sweep / "cases"), names_in(pinned("0.1/sweep/cases")));
  EXPECT_FALSE(is_still_backdated(sweep / "results.csv"));

  const auto then = read_csv(pinned("0.1/sweep/results.csv"));
  const auto now = read_csv(sweep / "results.csv");
  for (std::size_t column = 0; column < then[0].size(); ++column) {
    const auto found = std::find(now.at(0).begin(), now[0].end(), then[0][column]);
    ASSERT_NE(found, now[0].end()) << then[0][column] << " is gone";
    for (std::size_t row = 1; row < then.size(); ++row)
      EXPECT_EQ(now.at(row).at(found - now[0].begin()), then[row][column]) << *found;
  }
}

TEST(ReleasedSweep, ANewOneHasTheSameColumnsAndArrays) {
  const TemporaryFolder folder;
  EXPECT_THAT(sweep_into(folder / "sweep"), testing::HasSubstr("Ran 2 of 2 cases"));
  expect_columns_kept(pinned("0.1/sweep/results.csv"), folder / "sweep/results.csv");
  EXPECT_TRUE(std::filesystem::exists(folder / "sweep/report.html"));
  for (const std::string& name : names_in(pinned("0.1/sweep/cases"))) {
    const std::string frame = "sweep/cases/" + name + "/npz/frame_0002.npz";
    expect_arrays_kept(pinned("0.1/" + frame), folder / frame);
  }
}

}  // namespace
}  // namespace billow::released
