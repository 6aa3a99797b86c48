#pragma once

#include <string>

namespace billow {

/// docs/parameters.md: every key with its default, its limits and its meaning.
std::string parameter_reference();

}  // namespace billow
