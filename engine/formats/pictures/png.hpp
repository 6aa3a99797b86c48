#pragma once

#include <filesystem>
#include <string>

#include "core/function_ref.hpp"
#include "grid/image.hpp"

namespace billow {

/// Encodes RGBA if `alpha` is straight, and RGB otherwise.
std::string encode_png(const Image& image, Alpha alpha);
void write_png(const std::filesystem::path& path, const Image& image, Alpha alpha);

/// Writes an RGBA picture that is never in memory as a whole. `row_at` is asked for each row from
/// the top, and what it returns need only last until the next call.
void write_png_by_rows(const std::filesystem::path& path, int width, int height,
                       FunctionRef<const std::uint8_t*(int y)> row_at);

/// Throws `InputError` if the file is cut short.
void check_whole_png(const std::filesystem::path& path);

}  // namespace billow
