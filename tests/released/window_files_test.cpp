#include <gmock/gmock.h>

#include <cstdlib>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>

#include "model/user_files.hpp"
#include "preset/preset_file.hpp"
#include "released/released.hpp"

namespace billow::released {
namespace {

/// Points one of the user's folders at a copy of a released one, while it lives.
class UserFolder {
 public:
  UserFolder(const char* variable, const std::string& name) : variable_(variable) {
    if (const char* value = std::getenv(variable)) before_ = value;
    setenv(variable, copy_pinned("0.1/" + name, folder_).c_str(), 1);
  }
  ~UserFolder() { before_ ? setenv(variable_, before_->c_str(), 1) : unsetenv(variable_); }
  UserFolder(const UserFolder&) = delete;
  UserFolder& operator=(const UserFolder&) = delete;

 private:
  TemporaryFolder folder_;
  const char* variable_;
  std::optional<std::string> before_;
};

TEST(ReleasedWindowFiles, TheSettingsAreRead) {
  const UserFolder config("XDG_CONFIG_HOME", "config");
  const Settings settings = Settings::load();
  EXPECT_THAT(settings.recent_files,
              testing::ElementsAre("/scenes/煙 plume.json", "/scenes/older.json"));
  EXPECT_EQ(settings.ui_scale, 1.5F);
  EXPECT_EQ(settings.cache_gigabytes, 0.25F);
}

TEST(ReleasedWindowFiles, UnsavedWorkIsRecovered) {
  const UserFolder state("XDG_STATE_HOME", "state");
  const auto orphan = Recovery::find_orphan();
  ASSERT_TRUE(orphan.has_value());
  EXPECT_EQ(orphan->origin, "obstacle-2d");
  expect_kept(json_in(pinned("0.1/state/billow/recovery-2147483647.json")).at("preset"),
              nlohmann::json::parse(format_preset(orphan->project.preset)));
}

}  // namespace
}  // namespace billow::released
