#pragma once

#include "appearance/planes.hpp"

namespace billow {

/// The large-scale motion that warps `before` to `now`: dense Lucas-Kanade from coarse to fine,
/// smoothed with a deviation of `smoothing` pixels so that the texture's own evolution stays out of
/// it (§4.1 of Narain et al. 2007).
Motion smooth_optical_flow(const Field& before, const Field& now, float smoothing);

}  // namespace billow
