#include <gmock/gmock.h>

#include <filesystem>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "released/released.hpp"

namespace billow::released {
namespace {

void expect_own_library_digests(const std::string& setting) {
  expect_digests_kept(
      json_in(pinned("0.1/digests/own-library.json")),
      nlohmann::json::parse(output_of(
          run_program("0.1", {"digest", pinned("0.1/scene-2d.json"), "method=library", setting}))));
}

TEST(ReleasedLibrary, GivesTheSameResult) {
  expect_own_library_digests("library.path=" + pinned("0.1/own.patches").string());
}

TEST(ReleasedLibrary, ItsWeightsBuildOneThatGivesTheSameResult) {
  expect_own_library_digests("library.weights=" + pinned("0.1/own.weights").string());
}

TEST(ReleasedLibrary, IsFoundInTheUsersCacheAndNotBuiltAgain) {
  const TemporaryFolder folder;
  const std::filesystem::path cache = copy_pinned("0.1/cache", folder);
  const std::filesystem::path libraries = cache / "billow/libraries";
  const std::vector<std::string> names = names_in(libraries);
  ASSERT_EQ(names.size(), 1);
  // A library that is built again replaces the file, and so parts from this link.
  std::filesystem::create_hard_link(libraries / names[0], folder / "link");
  backdate(libraries / names[0]);

  const std::string digests =
      output_of(Process({"env", "XDG_CACHE_HOME=" + cache.string(), program_of("0.1"), "digest",
                         pinned("0.1/scene-2d.json"), "method=library"})
                    .wait());
  expect_digests_kept(json_in(pinned("0.1/digests/library-2d.json")),
                      nlohmann::json::parse(digests));
  EXPECT_EQ(names_in(libraries), names);
  EXPECT_TRUE(std::filesystem::equivalent(libraries / names[0], folder / "link"));
  // Using a library renews its time, which shows that this is the folder that Billow looked in.
  EXPECT_FALSE(is_still_backdated(libraries / names[0]));
}

}  // namespace
}  // namespace billow::released
