#pragma once

#include <filesystem>

#include "render/image.hpp"

namespace billow {

/// Writes RGBA if `alpha` is set, and RGB otherwise.
void write_png(const std::filesystem::path& path, const Image& image, bool alpha);

}  // namespace billow
