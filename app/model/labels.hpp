#pragma once

#include <array>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "preset/preset.hpp"

// The words that the window uses where the command line has keys, flags and plain text.

namespace billow {

/// What sets `preset` apart from the `others`, such as "γ = 10".
std::string distinguish(const Preset& preset, const std::vector<const Preset*>& others);

/// Replaces the keys and the flags in a message with the labels of their controls. One about the
/// text of a preset's file stays as it is.
std::string in_window_words(const std::string& message, Preset preset);

/// Formats a vector with the axis of each component, such as "velocity  x 1  y −2".
std::string describe_velocity(std::string_view name, std::span<const float> components);

/// Returns the last part of a path that tells something, since programs give the same few names to
/// the folders that hold the frames.
std::string name_of_folder(std::filesystem::path path);

/// Names the three terms of Eq. 2, typeset.
std::array<std::string, 3> term_labels(const Preset& preset);

/// Writes the subscripts of symbols such as U_sl as subscripts.
std::string typeset(std::string text);

}  // namespace billow
