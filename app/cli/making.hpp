#pragma once

#include <filesystem>
#include <vector>

#include "cli/commands.hpp"
#include "core/progress.hpp"

namespace billow {

/// Runs the long work of a command that writes a few `files`, once it knows that it may write them.
void make_files(const BakeArguments& run, const std::vector<std::filesystem::path>& files,
                FunctionRef<void(Progress)> make);

}  // namespace billow
