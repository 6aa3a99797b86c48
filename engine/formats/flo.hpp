#pragma once

#include <filesystem>

#include "grid/array.hpp"

namespace billow {

/// Reads a Middlebury .flo as two channels with y up, in pixels per frame. Motion that it marks as
/// unknown becomes zero. Throws `InputError`, naming the file.
Array read_flo(const std::filesystem::path& path);

}  // namespace billow
