#pragma once

#include "grid/region.hpp"
#include "solver/scene.hpp"

namespace billow {

// Fuel that is hot enough burns at a constant rate. Each of these functions works on `region`,
// which holds all the fuel, and takes a duration in frames.

/// Burns fuel, and adds the heat and the soot that this gives.
void burn(const Combustion& fire, float duration, const Region& region, Field& fuel,
          Field& temperature, Field& density);

/// Writes the divergence with which the gas expands while `burn` runs for the next frame.
void write_expansion(const Combustion& fire, const Region& region, const Field& fuel,
                     const Field& temperature, Field& divergence);

/// Writes the flame, from 0 to 1. It is the root of the fuel that is burning, so it stays bright
/// until that is nearly gone, and ends in a sharp edge.
void write_flame(const Combustion& fire, const Region& region, const Field& fuel,
                 const Field& temperature, Field& flame);

}  // namespace billow
