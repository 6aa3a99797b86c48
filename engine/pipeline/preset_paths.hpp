#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "pipeline/open_files.hpp"
#include "preset/project.hpp"

namespace billow {

/// A file, a folder or a pattern that a preset names.
struct NamedPath {
  std::string key;
  std::filesystem::path path;
};

/// Those of the preset's paths that lead nowhere.
std::vector<NamedPath> missing_paths(Preset preset);

/// Copies all that the project reads into `folder`, which must not exist, and returns the project
/// with its paths there. `open` may have some of those files open. It reports its progress, and on
/// failure nothing is left of the folder.
Project with_files_gathered(Project project, const OpenFiles& open,
                            const std::filesystem::path& folder);

}  // namespace billow
