#pragma once

#include <filesystem>
#include <string_view>

#include "grid/image.hpp"

namespace billow {

/// Reads a PNG of any kind, a JPEG or a TGA, as 8-bit RGBA. Its size is checked before it is
/// decoded. Throws `InputError`, naming the file.
Image read_picture(const std::filesystem::path& path);
/// The same for the bytes of such a file.
Image decode_picture(std::string_view bytes);

}  // namespace billow
