#pragma once

#include <span>
#include <vector>

#include "grid/field.hpp"

namespace billow {

/// The mean squared speed over `cells` in each of the `count` finest octaves, the finest first: its
/// wavelengths are 2 to 4 cells. The octaves are split by a fourth-order half-band filter.
std::vector<double> octave_energies(const FaceField& velocity, std::span<const ivec3> cells,
                                    int count);

}  // namespace billow
