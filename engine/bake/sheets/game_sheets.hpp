#pragma once

#include <array>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "formats/writers.hpp"
#include "pipeline/shot.hpp"

namespace billow {

/// A bake keeps its six-way pictures in this folder until it has made their sheets.
inline constexpr std::string_view six_way_folder = ".six-way";
inline constexpr std::array<std::string_view, 3> game_sheet_names{
    "flipbook_motion.png", "flipbook_positive.png", "flipbook_negative.png"};

/// Throws `InputError` unless so many `frames` of `shot` can make the sheets that it asks for, and
/// returns notes.
std::vector<std::string> check_game_sheets(const Shot& shot, int frames);

/// Writes the flipbook at `path` as `write_flipbook` does, but as a loop and with the further
/// sheets that its options ask for. Returns warnings.
std::vector<std::string> write_game_sheets(const std::filesystem::path& path,
                                           const PictureSequence& pictures);

}  // namespace billow
