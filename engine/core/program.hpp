#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace billow {

/// Where `name` is on the PATH.
std::optional<std::filesystem::path> find_program(const std::string& name);

/// Runs `program` in `folder`, with no shell and no input, and returns what it printed. Throws with
/// the end of that if it fails.
std::string run_program(const std::filesystem::path& program, std::vector<std::string> arguments,
                        const std::filesystem::path& folder);

}  // namespace billow
