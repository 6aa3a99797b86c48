#pragma once

#include <filesystem>

#include "render/image.hpp"

namespace billow {

/// RGBA if `alpha` is set, and RGB otherwise.
std::string encode_png(const Image& image, bool alpha);
void write_png(const std::filesystem::path& path, const Image& image, bool alpha);

}  // namespace billow
