#pragma once

#include "formats/writers.hpp"

namespace billow {

/// Writes arrays of one size as the point data of a VTK image, with a point at each cell's centre.
/// Velocities are averaged there, and are in world units per second.
void write_vti(const std::filesystem::path& path, const GridSet& set);

/// Throws `InputError` if such a file is cut short.
void check_whole_vti(const std::filesystem::path& path);

}  // namespace billow
