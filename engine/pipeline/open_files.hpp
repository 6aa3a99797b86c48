#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "preset/preset.hpp"

namespace billow {

/// Opens the files of the look, and of each flow that has a path, unless they are open with the
/// same options. The flow takes their size, and the run ends with the target's last frame at the
/// latest. Throws `InputError`.
void open_files(Preset& preset);

/// Reads every frame that the run will, so that a bad one is found before any work is done.
void check_files(const Preset& preset);

/// What one of a run's inputs holds, as a checksum for each frame that the run reads of it, or else
/// one for the whole.
struct InputContents {
  std::string role;  ///< It is a word such as "target".
  std::string path;
  std::vector<std::string> checksums;
};
/// Reads what has not been read yet. The preset's files must be open.
std::vector<InputContents> input_contents(const Preset& preset);

/// Each path that the preset reads from, with when it last changed. Its files must be open.
std::map<std::string, std::filesystem::file_time_type> input_changes(const Preset& preset);

}  // namespace billow
