#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "pipeline/open_files.hpp"

namespace billow {

/// A file, a folder or a pattern that a preset names.
struct NamedPath {
  std::string key;
  std::filesystem::path path;
};

/// Those of the preset's paths that lead nowhere.
std::vector<NamedPath> missing_paths(Preset preset);

/// Copies all that the preset reads into `folder`, which must not exist, and returns the preset
/// with its paths there. On failure nothing is left of the folder.
Preset with_files_gathered(Preset preset, const OpenFiles& open,
                           const std::filesystem::path& folder);

}  // namespace billow
