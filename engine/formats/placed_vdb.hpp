#pragma once

#include "formats/writers.hpp"

namespace billow {

/// Writes arrays as an OpenVDB file whose grids lie where the placement says.
void write_placed_vdb(const std::filesystem::path& path, const GridSet& set);

}  // namespace billow
