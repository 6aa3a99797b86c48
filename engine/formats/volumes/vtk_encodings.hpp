#pragma once

#include <memory>

#include "formats/bytes.hpp"
#include "formats/volumes/grid_header.hpp"

namespace billow {

/// Returns the plain numbers of one VTK array, from a stream that is at the start of its file.
/// Those in text come as doubles.
std::unique_ptr<ByteStream> unwrap_vtk_array(std::unique_ptr<ByteStream> file,
                                             const GridHeader& header);

}  // namespace billow
