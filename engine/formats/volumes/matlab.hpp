#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "formats/bytes.hpp"
#include "formats/volumes/grid_header.hpp"

// These throw `InputError`, also if the build has no library for the format.
namespace billow {

/// Lists the arrays of a MATLAB file of any version.
std::vector<GridHeader> read_matlab_headers(const std::filesystem::path& path);

/// Reads one of them whole.
std::unique_ptr<ByteStream> open_matlab_array(const std::filesystem::path& path,
                                              const GridHeader& header);

}  // namespace billow
