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
  const auto about = nlohmann::json::parse(output_of(run_program({"about"})));
  EXPECT_EQ(about.at("version").get<std::string>(), version());
  EXPECT_EQ(about.at("presets").get<std::vector<std::string>>(), preset_names());
  expect_kept(json_in(pinned("presets/plume-2d.json")),
              nlohmann::json::parse(output_of(run_program({"resolve", "plume-2d"}))));
}

TEST(ReleasedHeader, ItsProgramCatchesBadInput) {
  const Process::Outcome refused = run_program({"resolve", "plume-2d", "transfer.gamma=-1"});
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, testing::HasSubstr("transfer.gamma"));
}

}  // namespace
}  // namespace billow::released
