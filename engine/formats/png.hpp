#pragma once

#include <filesystem>

#include "grid/image.hpp"

namespace billow {

/// Encodes RGBA if `alpha` is set, and RGB otherwise.
std::string encode_png(const Image& image, Alpha alpha);
void write_png(const std::filesystem::path& path, const Image& image, Alpha alpha);

}  // namespace billow
