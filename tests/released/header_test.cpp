#include <gmock/gmock.h>

#include <billow/billow.hpp>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "released/released.hpp"

namespace billow::released {
namespace {

// The digests come from the same program, so their tests cover stepping and reading fields.
TEST(ReleasedHeader, ItsProgramWorksWithTodaysLibrary) {
  const auto about = nlohmann::json::parse(output_of(run_program("0.1", {"about"})));
  EXPECT_EQ(about.at("version").get<std::string>(), version());
  EXPECT_EQ(about.at("presets").get<std::vector<std::string>>(), preset_names());
  expect_kept(json_in(pinned("0.1/presets/plume-2d.json")),
              nlohmann::json::parse(output_of(run_program("0.1", {"resolve", "plume-2d"}))));
}

TEST(ReleasedHeader, EveryCallOfTheSecondGivesWhatItGave) {
  const std::string tour =
      output_of(run_program("0.2", {"tour", pinned("0.2/fire-2d.json"), pinned("0.2/cache-2d")}));
  expect_kept(json_in(pinned("0.2/program/tour.json")), nlohmann::json::parse(tour), tolerance);
}

TEST(ReleasedHeader, ItsProgramCatchesBadInput) {
  for (const std::string& release : releases) {
    const Process::Outcome refused =
        run_program(release, {"resolve", "plume-2d", "transfer.gamma=-1"});
    EXPECT_EQ(refused.status, 2);
    EXPECT_THAT(refused.err, testing::HasSubstr("transfer.gamma"));
  }
}

}  // namespace
}  // namespace billow::released
