#pragma once

#include <filesystem>
#include <string>

#include "formats/bytes.hpp"
#include "formats/volumes/grid_header.hpp"
#include "grid/array.hpp"

namespace billow {

/// Reads the header of NumPy's .npy, versions 1 to 3, and checks it against the stream's size. An
/// array of anything but plain numbers is of kind `other`.
GridHeader read_npy_header(ByteStream& stream);

/// Reads an .npy that holds a few short strings in ASCII. Returns none for any other array.
std::vector<std::string> read_npy_words(ByteStream& stream);

/// The header for `array` as float32, indexed [z,] y, x, with a last axis if it has several
/// channels.
std::string npy_header(const Array& array);
void write_npy(const std::filesystem::path& path, const Array& array);

}  // namespace billow
