#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "preset/preset.hpp"

namespace billow {

/// The names of the shipped presets, the default first.
std::vector<std::string> shipped_presets();

/// Reads a shipped preset by its name, or else a JSON file. Throws `InputError` with the file and
/// the cause. The caller runs `check_consistency` once it has made its own changes.
Preset load_preset(const std::string& name_or_path);

Preset parse_preset(std::string_view text);

/// JSON with every key, which `parse_preset` reads back to an equal preset.
std::string format_preset(const Preset& preset);

/// Applies KEY=VALUE, where KEY is a dotted path and VALUE is JSON or a bare word.
void apply_setting(Preset& preset, std::string_view setting);

}  // namespace billow
