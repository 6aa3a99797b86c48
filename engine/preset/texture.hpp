#pragma once

#include "preset/preset.hpp"

namespace billow {

/// Returns the preset of `billow texture`. It has the settings of the shipped preset lava for that
/// exemplar, and those of foam for any other. Throws `InputError`.
Preset texture_preset(const std::string& path, const std::string& exemplar,
                      const std::vector<std::string>& settings);

}  // namespace billow
