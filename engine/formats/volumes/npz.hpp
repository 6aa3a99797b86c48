#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <vector>

#include "formats/bytes.hpp"
#include "formats/volumes/grid_header.hpp"
#include "grid/array.hpp"

namespace billow {

/// Writes what `numpy.load` reads as float32 arrays indexed [z,] y, x, with a last axis for the
/// channels if there are several. The file appears whole or not at all.
void write_npz(const std::filesystem::path& path, std::span<const NamedArray> arrays);

std::vector<GridHeader> read_npz_headers(const std::filesystem::path& path);
/// Opens the array that `header` names, as the bytes of an .npy.
std::unique_ptr<ByteStream> open_npz_array(const std::filesystem::path& path,
                                           const GridHeader& header);

}  // namespace billow
