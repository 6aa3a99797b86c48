#pragma once

#include <vector>

#include "formats/bytes.hpp"
#include "formats/volumes/grid_header.hpp"
#include "formats/volumes/vtk_xml.hpp"

namespace billow {

/// Lists the point and cell arrays of a .vtk file with structured points or a rectilinear grid, in
/// text or binary. `unwrap_vtk_array` reads them. Throws `InputError`.
std::vector<GridHeader> read_vtk_legacy_headers(OpenVtkFile open);

}  // namespace billow
