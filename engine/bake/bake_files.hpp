#pragma once

#include <filesystem>
#include <set>
#include <string>
#include <vector>

#include "formats/frame_number.hpp"

// The names of a bake's files. Any other file in its folder is the user's, and is never touched.

namespace billow {

inline constexpr const char* preset_name = "preset.json";
inline constexpr const char* inputs_name = "inputs.json";
inline constexpr const char* stats_name = "stats.csv";
inline constexpr const char* checkpoint_name = "checkpoint.bin";

/// The name of the table of one of a method's energies.
std::string energy_table(std::string_view name);
/// The tables that a bake of any method may have.
std::vector<std::string> table_names();

/// Lists what any bake has written into `folder`. Its preset comes last.
std::vector<std::filesystem::path> files_of_a_bake(const std::filesystem::path& folder);
/// Lists the unfinished files that a killed one has left.
std::vector<std::filesystem::path> partial_files_of_a_bake(const std::filesystem::path& folder);
/// Returns the numbers of the frames that have a file there, in any format, or a row.
std::set<FrameNumber> frames_of_a_bake(const std::filesystem::path& folder);

}  // namespace billow
