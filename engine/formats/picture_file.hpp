#pragma once

#include <filesystem>

#include "grid/image.hpp"

namespace billow {

/// Reads a PNG of any kind or a JPEG, as 8-bit RGBA. Its size is checked before it is decoded.
/// Throws `InputError`, naming the file.
Image read_picture(const std::filesystem::path& path);

}  // namespace billow
