#pragma once

#include <filesystem>

#include "formats/bytes.hpp"
#include "formats/volumes/grid_header.hpp"
#include "grid/array.hpp"

namespace billow {

/// Reads the header of a mantaflow grid from a decompressed stream, and checks it against the
/// stream's size.
GridHeader read_uni_header(ByteStream& stream);

/// One channel becomes a real grid, and several a MAC grid.
void write_uni(const std::filesystem::path& path, const Array& array);

}  // namespace billow
