#include <gmock/gmock.h>

#include <billow/billow.hpp>
#include <filesystem>
#include <fstream>
#include <map>
#include <nlohmann/json.hpp>
#include <sstream>
#include <string>
#include <vector>

#include "pipeline/shot.hpp"
#include "preset/preset_file.hpp"
#include "released/released.hpp"

namespace billow::released {
namespace {

/// It starts no run, as the paper's scenes and the patch libraries would take minutes to prepare.
void expect_resolves_to(const std::string& preset, const nlohmann::json& expected) {
  SCOPED_TRACE(preset);
  const SharedShot shot = open_shot(load_preset(preset));
  shot->check(WithSource::if_needed);
  expect_kept(expected, nlohmann::json::parse(format_preset(shot->preset())));
}

TEST(ReleasedPresets, TheDefaultsAreTheSame) {
  const TemporaryFolder folder;
  std::ofstream(folder / "empty.json") << R"({"version": 1})";
  for (const std::string& release : releases) {
    expect_resolves_to(folder / "empty.json", json_in(pinned(release + "/defaults.json")));
    expect_resolves_to(pinned(release + "/lists.json"),
                       json_in(pinned(release + "/list-defaults.json")));
  }
}

TEST(ReleasedPresets, TheShippedOnesAreTheSameAndTheirFilesOpen) {
  const std::string listing = "\n" + output_of(run_billow({"presets"}));
  int count = 0;
  for (const std::string& release : releases) {
    for (const auto& entry : std::filesystem::directory_iterator(pinned(release + "/presets"))) {
      const std::string name = entry.path().stem();
      EXPECT_THAT(listing, testing::HasSubstr("\n" + name + " "));
      nlohmann::json of_the_name = json_in(entry.path());
      of_the_name.erase("description");  // It is prose, which may be reworded.
      expect_resolves_to(name, of_the_name);
      expect_resolves_to(entry.path(), json_in(entry.path()));
      ++count;
    }
  }
  EXPECT_EQ(count, 24 + 30);
}

TEST(ReleasedPresets, ThoseOfSurfacesAreTheSameAndTheirFilesOpen) {
  for (const std::string name : {"foam", "lava"}) {
    const std::filesystem::path file = pinned("0.2/surface-presets/" + name + ".json");
    for (const std::string& preset : {name, file.string()}) {
      const TemporaryFolder folder;
      output_of(run_billow(
          {"bake", preset, "--out", folder / "out", "--frames", "1", "--export", "none"}));
      expect_kept(json_in(file), json_in(folder / "out/preset.json"));
    }
  }
}

std::vector<std::string> parts_of(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream >> std::ws, part, separator);) parts.push_back(part);
  return parts;
}

std::string list_of(int count, const std::string& item) {
  std::string list = "[" + item;
  for (int i = 1; i < count; ++i) list.append(",").append(item);
  return list + "]";
}

/// Each choice, or each end of the range, that a cell of the column "Accepts" names.
std::vector<std::string> extremes_of(const std::string& accepts) {
  const std::vector<std::string> words = parts_of(accepts, ' ');
  if (accepts.starts_with("one of ")) return parts_of(accepts.substr(7), ',');
  if (accepts.starts_with("true or false")) return {"true", "false"};
  if (accepts.find("UTF-8") != std::string::npos) return {"煙"};
  if (words.back() == "objects") return {"[]", list_of(std::stoi(words.at(5)), "{}")};
  if (accepts.find("[frame") != std::string::npos)
    return {"[[1,-20,-20,-20,-20,0.001]]", list_of(std::stoi(words.at(5)), "[1,20,20,20,20,20]")};
  const std::string& least = words.at(words.size() - 3);
  const std::string& most = words.back();
  if (accepts.starts_with("auto or")) return {"auto", least, most};
  if (!accepts.starts_with("a list")) return {least, most};
  return {list_of(std::stoi(words.at(3)), least), list_of(3, most)};
}

/// The settings at the limits of every key in the reference of a release.
std::vector<std::string> extreme_settings(const std::string& release) {
  const std::map<std::string, std::vector<std::string>> shared_chapters{
      {"The run", {""}},
      {"Each item of `regions`", {"regions.0."}},
      {"`target` and `source`", {"target.", "source."}},
      {"`files` of `target` and `source`", {"target.files.", "source.files."}},
      {"`fire` of `target` and `source`", {"target.fire.", "source.fire."}},
      {"Each item of `emitters`", {"target.emitters.0.", "source.emitters.0."}},
      {"Each item of `obstacles`", {"target.obstacles.0.", "source.obstacles.0."}}};
  std::vector<std::string> settings;
  std::vector<std::string> prefixes;
  for (const std::string& line : parts_of(contents_of(pinned(release + "/parameters.md")), '\n')) {
    if (line.starts_with("## ")) {
      const auto shared = shared_chapters.find(line.substr(3));
      prefixes = shared != shared_chapters.end() ? shared->second
                                                 : std::vector{parts_of(line, '`').at(1) + "."};
    }
    if (!line.starts_with("| `")) continue;
    const std::vector<std::string> cells = parts_of(line, '|');
    const std::string key = parts_of(line, '`').at(1) + "=";
    for (const std::string& prefix : prefixes) {
      if (prefix.starts_with("source.") && cells.at(5).starts_with("Only the target")) continue;
      if (prefix.starts_with("target.") && cells.at(5).starts_with("Only the source")) continue;
      const std::string start = prefix + key;
      for (const std::string& value : extremes_of(cells.at(4)))
        settings.push_back(start + value.substr(0, value.find_last_not_of(' ') + 1));
    }
  }
  return settings;
}

// Few extremes can run. Settings are applied in order, so if an unknown key after one is what
// Billow refuses, that one was accepted.
TEST(ReleasedPresets, EveryRangeAndChoiceIsStillAccepted) {
  const auto first_fault = [](const std::string& setting) -> std::string {
    try {
      const billow::Run run(pinned("0.2/lists.json"),
                            {"look.others=[{}]", setting, "no_such_key=1"});
    } catch (const BadInput& fault) {
      return fault.what();
    }
    return "";
  };
  ASSERT_THAT(first_fault("upres=-1"), testing::Not(testing::HasSubstr("no_such_key")));
  for (const auto& [release, count] : {std::pair("0.1", 382), {"0.2", 515}}) {
    const std::vector<std::string> settings = extreme_settings(release);
    EXPECT_EQ(settings.size(), count);
    for (const std::string& setting : settings)
      EXPECT_THAT(first_fault(setting), testing::HasSubstr("no_such_key")) << setting.substr(0, 80);
  }
}

}  // namespace
}  // namespace billow::released
