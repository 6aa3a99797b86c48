#pragma once

#include <vector>

#include "formats/bytes.hpp"
#include "formats/volumes/grid_header.hpp"

// VTK's XML image data, as ParaView and many solvers write it.
namespace billow {

/// Lists the point and cell arrays of a .vti file. Throws `InputError`.
std::vector<GridHeader> read_vti_headers(ByteStream& stream);

/// Returns the plain numbers of one array, from a stream that is at the start of its file.
std::unique_ptr<ByteStream> open_vti_array(std::unique_ptr<ByteStream> file,
                                           const GridHeader& header);

}  // namespace billow
