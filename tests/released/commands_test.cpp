#include <gmock/gmock.h>

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <iterator>
#include <set>
#include <sstream>
#include <string>
#include <vector>

#include "released/released.hpp"

namespace billow::released {
namespace {

std::vector<std::string> words_in(std::string text, char separator) {
  std::replace(text.begin(), text.end(), separator, ' ');
  std::istringstream stream(text);
  return {std::istream_iterator<std::string>(stream), {}};
}

/// What a command's help lists. A flag that is only mentioned in another's text is not listed.
struct Help {
  std::set<std::string> names;  ///< Of the flags, the positional arguments and the commands.
  std::set<std::string> with_value;
  std::set<std::string> required;

  explicit Help(const std::string& text) {
    constexpr std::size_t deepest_entry = 12;
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);) {
      const std::size_t indent = line.find_first_not_of(' ');
      if (indent > 0 && indent <= deepest_entry) add_entry(words_in(line, ','));
    }
  }

  void add_entry(const std::vector<std::string>& words) {
    const auto rest = std::find_if(words.begin() + 1, words.end(),
                                   [](const std::string& word) { return word[0] != '-'; });
    const std::set<std::string> types{"DIR", "FIELD", "FILE",   "FORMAT",
                                      "KEY", "N",     "OPTION", "TEXT"};
    names.insert(words.begin(), rest);
    if (rest != words.end() && types.contains(rest->substr(0, rest->find_first_of("=:"))))
      with_value.insert(words.begin(), rest);
    if (std::find(rest, words.end(), "REQUIRED") != words.end())
      required.insert(words.begin(), rest);
  }
};

void expect_flags_kept(const std::filesystem::path& help) {
  SCOPED_TRACE(help.string());
  std::vector<std::string> command = words_in(help.stem(), '-');
  command.erase(command.begin());
  command.emplace_back("--help");
  const Help then(contents_of(help));
  const Help now(output_of(run_billow(command)));
  ASSERT_TRUE(then.names.contains("--help"));
  for (const std::string& name : then.names) {
    EXPECT_TRUE(now.names.contains(name)) << name << " is gone";
    // The names of values may change, so this is only checked in one direction.
    EXPECT_TRUE(then.with_value.contains(name) || !now.with_value.contains(name))
        << name << " now takes a value";
  }
  EXPECT_THAT(now.required, testing::IsSubsetOf(then.required));
}

TEST(ReleasedCommands, KeepTheirFlagsAndRequireNoMore) {
  int count = 0;
  for (const std::string& release : releases) {
    for (const auto& entry : std::filesystem::directory_iterator(pinned(release + "/help"))) {
      expect_flags_kept(entry.path());
      ++count;
    }
  }
  EXPECT_EQ(count, 11 + 15);
}

TEST(ReleasedCommands, ABakeWritesPicturesUnlessToldOtherwise) {
  const TemporaryFolder folder;
  output_of(run_billow({"bake", pinned("0.1/scene-2d.json"), "--out", folder / "out", "--first",
                        "6", "--threads", "1"}));
  EXPECT_THAT(names_in(folder / "out/png"), testing::ElementsAre("frame_0006.png"));
  EXPECT_FALSE(std::filesystem::exists(folder / "out/npz"));
  EXPECT_FALSE(std::filesystem::exists(folder / "out/vdb"));
}

TEST(ReleasedCommands, ConvertKeepsItsFormats) {
  const TemporaryFolder folder;
  for (const std::string format : {"npz", "npy", "uni", "vdb"}) {
    output_of(
        run_billow({"convert", pinned("0.1/bake/npz"), "--to", format, "--out", folder / format}));
    EXPECT_THAT(names_in(folder / format), testing::Contains(testing::EndsWith("0002." + format)));
  }
}

}  // namespace
}  // namespace billow::released
