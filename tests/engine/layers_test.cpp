#include <gmock/gmock.h>

#include <algorithm>
#include <sstream>

#include "support/files.hpp"

namespace billow {

// The rules of docs/development.md on what may include what.

namespace {

struct SourceFile {
  std::string name;  ///< Its path from the root of the repository.
  std::string text;

  /// What it includes between `open` and the matching mark.
  std::vector<std::string> includes(char open) const {
    std::vector<std::string> found;
    std::istringstream lines(text);
    const std::string start = std::string("#include ") + open;
    for (std::string line; std::getline(lines, line);) {
      if (line.starts_with(start))
        found.push_back(
            line.substr(start.size(), line.find_first_of("\">", start.size()) - start.size()));
    }
    return found;
  }
};

std::vector<SourceFile> sources_in(std::initializer_list<const char*> folders) {
  const std::filesystem::path root = BILLOW_SOURCE_DIR;
  std::vector<SourceFile> files;
  for (const char* folder : folders) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(root / folder)) {
      if (entry.path().extension() == ".cpp" || entry.path().extension() == ".hpp")
        files.push_back({entry.path().lexically_relative(root), contents_of(entry.path())});
    }
  }
  EXPECT_GT(files.size(), 100);
  return files;
}

TEST(Layers, OfTheEngineIncludeOnlyThoseBelowThem) {
  constexpr std::array<std::string_view, 15> from_the_bottom{
      "core",   "grid",       "solver",  "formats", "parameters", "import", "methods", "analysis",
      "render", "appearance", "surface", "preset",  "pipeline",   "bake",   "live"};
  const auto height_of = [&](const std::string& path) {
    const auto* layer = std::ranges::find(from_the_bottom, path.substr(0, path.find('/')));
    EXPECT_NE(layer, from_the_bottom.end()) << path << " is in no layer";
    return layer - from_the_bottom.begin();
  };
  for (const SourceFile& file : sources_in({"engine"})) {
    const auto own = height_of(file.name.substr(std::string_view("engine/").size()));
    for (const std::string& included : file.includes('"'))
      EXPECT_LE(height_of(included), own) << file.name << " includes " << included;
    for (const std::string& library : file.includes('<'))
      EXPECT_THAT(library, testing::Not(testing::ContainsRegex("GLFW|glad|imgui"))) << file.name;
  }
}

TEST(Layers, LetNoMethodIncludeAnotherAndOnlyTheListIncludeAny) {
  // It is empty for the interface and for what methods share, and for any path outside of methods/.
  const auto method_of = [](const std::string& path) {
    const std::filesystem::path whole(path);
    if (*whole.begin() != "methods" || std::ranges::count(path, '/') < 2) return std::string();
    const std::string folder = *std::next(whole.begin());
    return folder == "patches" || folder == "fine_smoke" ? "" : folder;
  };
  for (const SourceFile& file : sources_in({"engine"})) {
    const std::string own = file.name.substr(std::string_view("engine/").size());
    for (const std::string& included : file.includes('"')) {
      if (method_of(included).empty() || own == "methods/method_list.cpp") continue;
      EXPECT_EQ(method_of(own), method_of(included)) << own << " includes " << included;
    }
  }
}

TEST(Layers, LeaveCallsThatOnlyLinuxHasToThePlatformFile) {
  for (const SourceFile& file : sources_in({"engine", "app", "bindings"})) {
    if (file.name == "engine/core/platform.cpp") continue;
    for (const char* call : {"\"/proc/", "\"/sys/", "<sys/", "<spawn.h>", "__linux__"})
      EXPECT_EQ(file.text.find(call), std::string::npos) << file.name << " has " << call;
  }
}

TEST(Layers, IncludeFmtAsItsNewerVersionsNeed) {
  for (const SourceFile& file : sources_in({"engine", "app", "bench"})) {
    for (const auto& [call, header] : {std::pair{"fmt::format(", "fmt/format.h"},
                                       {"fmt::print(", "fmt/format.h"},
                                       {"fmt::join(", "fmt/ranges.h"}}) {
      if (file.text.find(call) == std::string::npos) continue;
      EXPECT_THAT(file.includes('<'), testing::Contains(header)) << file.name;
    }
  }
}

}  // namespace

}  // namespace billow
