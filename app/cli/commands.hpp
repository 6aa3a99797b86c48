#pragma once

#include <optional>
#include <string>
#include <vector>

// What the commands do, apart from how their arguments are parsed. Each throws on failure.

namespace billow {

struct BakeArguments {
  std::string preset;
  std::string folder;
  std::optional<std::string> frames;
  std::vector<std::string> settings;
  int first = 1;
  int threads = 0;
  std::vector<std::string> formats;
  std::vector<std::string> fields;
  bool overwrite = false;
};

void run_bake(const BakeArguments& arguments);
void list_presets();
void list_parameters();
/// An empty `preset` means the default.
void open_window(const std::string& preset);

}  // namespace billow
