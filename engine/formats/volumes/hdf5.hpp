#pragma once

#include <filesystem>
#include <vector>

#include "formats/bytes.hpp"
#include "formats/volumes/grid_header.hpp"

namespace billow {

/// Lists the datasets that may be grids, by their paths. Those of one shape whose paths differ only
/// in a number become one array, with # in its name. Labels, scales and the layouts of The Well and
/// of PDEBench give the axes.
std::vector<GridHeader> read_hdf5_headers(const std::filesystem::path& path);

/// Returns a dataset as floats in C order. The stream skips ahead without reading.
std::unique_ptr<ByteStream> open_hdf5_array(const std::filesystem::path& path,
                                            const GridHeader& header);

}  // namespace billow
