#pragma once

#include <filesystem>

#include "formats/bytes.hpp"
#include "grid/array.hpp"

namespace billow {

/// Reads a Middlebury .flo as two channels with y up, in pixels per frame. Motion that it marks as
/// unknown, with a huge value or NaN, becomes zero. Throws `InputError`, naming the file.
Array read_flo(const std::filesystem::path& path);
/// The same, but it leaves naming the file to the caller.
Array read_flo(ByteStream& stream);

}  // namespace billow
