#pragma once

#include <string>
#include <vector>

#include "preset/preset.hpp"

namespace billow {

/// The KEY=VALUE settings that turn `from` into `to`.
std::vector<std::string> settings_between(Preset from, Preset to);

/// Words joined so that a POSIX shell reads them back as they are.
std::string shell_line(const std::vector<std::string>& words);

/// The same scenes in `dim` dimensions, at sizes that take a comparable time.
Preset in_dimension(const Preset& preset, int dim);

}  // namespace billow
