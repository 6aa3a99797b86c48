#pragma once

#include <filesystem>

#include "grid/linear_image.hpp"

namespace billow {

/// Writes RGBA as half floats, losslessly compressed.
void write_exr(const std::filesystem::path& path, const LinearImage& image);

/// Reads what `write_exr` has written.
LinearImage read_exr(const std::filesystem::path& path);

/// Throws `InputError` if the file is cut short.
void check_whole_exr(const std::filesystem::path& path);

}  // namespace billow
