#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/function_ref.hpp"
#include "formats/bytes.hpp"
#include "formats/volumes/grid_header.hpp"

// VTK's XML files of images and rectilinear grids, whole or in pieces. All here throw `InputError`.
namespace billow {

/// Opens the file itself for an empty `source`, and else the piece that it names so.
using OpenVtkFile = FunctionRef<std::unique_ptr<ByteStream>(const std::string& source)>;

/// Lists the point and cell arrays.
std::vector<GridHeader> read_vtk_xml_headers(OpenVtkFile open);
/// Returns the plain numbers of one of them.
std::unique_ptr<ByteStream> open_vtk_xml_array(OpenVtkFile open, const GridHeader& header);

}  // namespace billow
