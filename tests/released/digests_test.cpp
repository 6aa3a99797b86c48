#include <gtest/gtest.h>

#include <nlohmann/json.hpp>
#include <string>
#include <tuple>
#include <vector>

#include "released/released.hpp"

namespace billow::released {
namespace {

struct Variant {
  std::string name;
  std::string setting;
};

nlohmann::json digests_of(const std::string& dimension, const std::string& setting) {
  return nlohmann::json::parse(output_of(
      run_program("0.1", {"digest", pinned("0.1/scene-" + dimension + ".json"), setting})));
}

class ReleasedMethod : public testing::TestWithParam<std::tuple<Variant, std::string>> {};

TEST_P(ReleasedMethod, GivesTheSameDigests) {
  const auto& [variant, dimension] = GetParam();
  expect_digests_kept(json_in(pinned("0.1/digests/" + variant.name + "-" + dimension + ".json")),
                      digests_of(dimension, variant.setting));
}

INSTANTIATE_TEST_SUITE_P(
    Each, ReleasedMethod,
    testing::Combine(testing::Values(Variant{"optimize", "transfer.seams=optimize"},
                                     Variant{"unsmoothed", "transfer.seams=none"},
                                     Variant{"blend", "transfer.seams=blend"},
                                     Variant{"align", "transfer.align=true"},
                                     Variant{"none", "method=none"},
                                     Variant{"direct", "method=direct"},
                                     Variant{"wavelet", "method=wavelet"},
                                     Variant{"library", "method=library"}),
                     testing::Values("2d", "3d")),
    [](const auto& each) { return std::get<0>(each.param).name + "_" + std::get<1>(each.param); });

class ReleasedFire : public testing::TestWithParam<std::tuple<std::string, std::string>> {};

TEST_P(ReleasedFire, GivesTheSameDigestsOfEveryChannel) {
  const auto& [variant, dimension] = GetParam();
  std::vector<std::string> words{"digest", pinned("0.2/fire-" + dimension + ".json")};
  if (variant == "imported") {
    words.insert(words.end(),
                 {"target.path=" + pinned("0.2/cache-" + dimension).string(), "frames=4"});
  } else if (variant == "carve") {
    words.insert(words.end(),
                 {"method=library", R"(library={"frames":12,"patch":4,"fade":3,"fit":"carve"})"});
  } else {
    words.push_back("method=" + variant);
  }
  expect_digests_kept(json_in(pinned("0.2/digests/" + variant + "-" + dimension + ".json")),
                      nlohmann::json::parse(output_of(run_program("0.2", words))));
}

INSTANTIATE_TEST_SUITE_P(
    Each, ReleasedFire,
    testing::Combine(testing::Values("transfer", "none", "direct", "wavelet", "imported", "carve"),
                     testing::Values("2d", "3d")),
    [](const auto& each) { return std::get<0>(each.param) + "_" + std::get<1>(each.param); });

TEST(ReleasedDigests, HoldForAFlameFromFilesUntilItsLastFrame) {
  expect_digests_kept(json_in(pinned("0.2/digests/imported-whole-3d.json")),
                      nlohmann::json::parse(output_of(run_program(
                          "0.2", {"digest", pinned("0.2/fire-3d.json"),
                                  "target.path=" + pinned("0.2/cache-3d").string(), "frames=8"}))));
}

TEST(ReleasedDigests, ShowASmallChangeOfGamma) {
  for (const std::string dimension : {"2d", "3d"}) {
    EXPECT_GT(digest_distance(json_in(pinned("0.1/digests/optimize-" + dimension + ".json")),
                              digests_of(dimension, "transfer.gamma=3")),
              5 * tolerance);
  }
}

}  // namespace
}  // namespace billow::released
