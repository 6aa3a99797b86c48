#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <span>
#include <string>

namespace billow {

/// When each of some paths last changed.
using ChangeTimes = std::map<std::string, std::filesystem::file_time_type>;

/// Something that a run reads from files, such as its target or its exemplars. It is valid for as
/// long as its shot.
struct RunInput {
  std::string role;  ///< It is a word such as "target".
  std::string path;
  /// The run reads this many parts of it: frames, or else one for the whole.
  int parts = 0;
  /// Returns what a part holds. It only reads the part if that has not been done yet.
  std::function<std::string(int)> checksum;
  /// Reads a part again, and throws if that fails or finds something else than before.
  std::function<void(int)> read = [](int) {};
  std::function<ChangeTimes()> changes = [] { return ChangeTimes{}; };
};

/// Leaves out the files that are missing.
ChangeTimes change_times(std::span<const std::filesystem::path> files);
ChangeTimes change_times(std::span<const RunInput> inputs);

}  // namespace billow
