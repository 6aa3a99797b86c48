#pragma once

#include <string_view>

#include "core/function_ref.hpp"

namespace billow {

/// Told by long work what it is doing, and how many of its steps are done.
using Progress = FunctionRef<void(std::string_view activity, int done, int total)>;

inline constexpr auto ignore_progress = [](std::string_view, int, int) {};

}  // namespace billow
