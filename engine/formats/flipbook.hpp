#pragma once

#include "formats/writers.hpp"

namespace billow {

/// Writes all the pictures on one RGBA sheet, row by row from the top left, and its layout to a
/// JSON file of the same stem.
void write_flipbook(const std::filesystem::path& path, const PictureSequence& pictures);

}  // namespace billow
