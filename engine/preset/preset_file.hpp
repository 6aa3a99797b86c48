#pragma once

#include <filesystem>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "preset/preset.hpp"

namespace billow {

/// The names of the shipped presets, the default first.
std::vector<std::string> shipped_presets();

struct PresetText {
  std::string text;
  std::filesystem::path folder;  ///< Its paths count from here.
};
/// Throws `InputError` if there is neither a shipped preset nor a file of that name.
PresetText read_preset_text(const std::string& name_or_path);

/// Reads a shipped preset by its name, or else a JSON file. Throws `InputError` with the file and
/// the cause. Whether its values fit together is left to `Shot::check`.
Preset load_preset(const std::string& name_or_path);

/// The same, followed by `apply_settings`.
Preset load_preset(const std::string& name_or_path, const std::vector<std::string>& settings);
/// Returns a preset whose target is at `path`. The settings' keys are those under target.files, or
/// vdb's.
Preset preset_for_reading(const std::string& path, const std::vector<std::string>& settings);
/// Paths count from `folder`, or if that is empty from the working directory.
Preset parse_preset(std::string_view text, const std::filesystem::path& folder = {});

/// JSON with every key, which `parse_preset` reads back to an equal preset. Paths within
/// `folder` are written relative to it, so that they can move together.
std::string format_preset(const Preset& preset, const std::filesystem::path& folder = {});

/// Returns `path` as `format_preset` writes it.
std::string path_as_saved(const std::string& path, const std::filesystem::path& folder);

/// Sets the keys that a JSON object has. Its paths count from `folder`.
void apply_json(Preset& preset, std::string_view object, const std::filesystem::path& folder);
/// Applies KEY=VALUE, where KEY is a dotted path and VALUE is JSON or a bare word.
void apply_setting(Preset& preset, std::string_view typed);
/// Applies each in turn. A target.path among them is run to its end, unless they also set the
/// frames.
void apply_settings(Preset& preset, const std::vector<std::string>& settings);
/// Returns the keys that the user has changed in `preset`: those that `settings` gave, and those
/// that differ from their defaults in the file `name_or_path`, unless that is shipped or empty.
std::set<std::string> changed_keys(const Preset& preset, const std::string& name_or_path,
                                   const std::vector<std::string>& settings);
/// Returns KEY=VALUE with the key in lower case, and no spaces around it.
std::string tidied_setting(std::string_view setting);
/// Sets a key that holds a path, whatever its characters are.
void set_path(Preset& preset, const std::string& key, const std::string& path);

}  // namespace billow
