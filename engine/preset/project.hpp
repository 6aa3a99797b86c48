#pragma once

#include <filesystem>
#include <optional>

#include "preset/preset.hpp"

namespace billow {

/// A run that is kept to compare with: the preset that computes it, or the path of its files.
struct Pin {
  std::optional<Preset> preset;
  std::string path;
  std::string name;  ///< The user may give it one.
  bool is_hidden = false;

  bool operator==(const Pin&) const = default;
};

/// All that a preset's file may hold. Only the window and `billow figure` read more than the
/// preset.
struct Project {
  static constexpr std::size_t most_pins = 7;

  Preset preset;
  std::vector<Pin> pins;  ///< The oldest comes first.
  std::string figure;     ///< This is the JSON of the key `figure`, or empty.

  bool operator==(const Project&) const = default;
};

/// These three are as `load_preset`, `parse_preset` and `format_preset`. A pin is written as what
/// sets it apart from the preset.
Project load_project(const std::string& name_or_path);
Project parse_project(std::string_view text, const std::filesystem::path& folder = {});
std::string format_project(const Project& project, const std::filesystem::path& folder = {});

}  // namespace billow
