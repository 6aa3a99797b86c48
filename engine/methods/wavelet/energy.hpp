#pragma once

#include "methods/wavelet/noise.hpp"
#include "solver/flow.hpp"

namespace billow {

/// e = ½ |u|² (Eq. 3) in each cell. A cell in an obstacle takes the mean of its neighbours nearer
/// to the air, so that the obstacle's edge is not taken for turbulence.
Array kinetic_energy(const FlowFrame& flow);

/// Returns the speed of the smallest eddies in each cell, √(2 |ê|), where ê is the finest wavelet
/// band of the energy. Eq. 9 uses ê itself, which is not a speed; Eq. 3 and 5 imply the square
/// root.
Field eddy_speed(const FlowFrame& flow, const FinestBand& band);

}  // namespace billow
