#pragma once

#include <array>
#include <string>

#include "formats/json.hpp"
#include "parameters/parameter.hpp"

namespace billow {

inline constexpr std::array<std::string_view, 3> interpolation_names{"linear", "smooth", "step"};

/// Whether it has the form {"keys": …}.
bool is_keyframes(const Json& value);

/// A parameter's value or its keyframes. That of a list is empty, as its items are parameters of
/// their own.
Json value_of(const Parameter& parameter);

/// Sets a parameter, or for a list makes that many default items. Throws `InputError`, naming the
/// key and the value, for a wrong type or a value out of range.
void assign(const Parameter& parameter, const Json& value);

/// These two are for the plain value that it shows, and leave its keyframes alone.
Json shown_value_of(const Parameter& parameter);
void assign_shown_value(const Parameter& parameter, const Json& value);

/// What a user typed, as JSON if it is that or a number such as .5, and otherwise as a string.
Json typed_value(std::string_view text);

/// What a parameter accepts, such as "a whole number from 2 to 16".
std::string accepted_values(const Parameter& parameter);

}  // namespace billow
