#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "formats/bytes.hpp"
#include "formats/volumes/grid_header.hpp"

// These throw `InputError`, also if the build has no library for the format.
namespace billow {

/// Lists the variables of a netCDF file, classic or 4, that may be grids. The names of their
/// dimensions give the axes, and the variables of those the coordinates, in metres and seconds.
std::vector<GridHeader> read_netcdf_headers(const std::filesystem::path& path);

/// Returns a variable as floats, unpacked by its scale and offset, with NaN where it has no value.
std::unique_ptr<ByteStream> open_netcdf_array(const std::filesystem::path& path,
                                              const GridHeader& header);

}  // namespace billow
