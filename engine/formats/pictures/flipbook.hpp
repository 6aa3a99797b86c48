#pragma once

#include "formats/writers.hpp"

namespace billow {

/// Writes all the pictures on one RGBA sheet, row by row from the top left, and its layout to a
/// JSON file of the same stem.
void write_flipbook(const std::filesystem::path& path, const PictureSequence& pictures);

/// The memory that this takes for `count` pictures of that size.
double flipbook_bytes(glm::ivec2 picture, int count, const MovieOptions& options);

}  // namespace billow
