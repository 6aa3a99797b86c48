#pragma once

#include <filesystem>

#include "grid/array.hpp"
#include "io/bytes.hpp"
#include "io/grid_header.hpp"

namespace billow {

/// Reads the header of a mantaflow grid from its unpacked bytes, and checks it against their
/// number.
GridHeader read_uni_header(ByteStream& stream);

/// One channel becomes a real grid, and several a MAC grid.
void write_uni(const std::filesystem::path& path, const Array& array);

}  // namespace billow
