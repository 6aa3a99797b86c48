#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/keyframes.hpp"
#include "formats/frame_number.hpp"
#include "parameters/parameter.hpp"

// The keyframes of parameters.

namespace billow {

/// Returns null if it has none.
const Keyframes* keyframes_of(const Parameter& parameter);
/// Its keyframes, or else one key with its value. It must be able to take keyframes.
Keyframes curve_of(const Parameter& parameter);
/// With none, it keeps the value that it shows.
void set_keyframes(const Parameter& parameter, std::optional<Keyframes> keyframes);

/// Makes each parameter with keyframes show its value at `frame`.
void show_frame(const ParameterTable& table, FrameNumber frame);
/// Undoes that. A value that has been edited since becomes a key at `frame`.
void keep_edits_as_keys(const ParameterTable& table, FrameNumber frame);
/// Adds a key with the value that it shows, or removes the one that it has at `frame`.
void toggle_key(const Parameter& parameter, FrameNumber frame);

/// Returns the keys of the parameters that have keyframes.
std::vector<std::string> animated_keys(const ParameterTable& table);

}  // namespace billow
