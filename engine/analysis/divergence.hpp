#pragma once

#include "grid/field.hpp"

namespace billow {

/// Returns the mean of |div u|, per frame, over the cells where `density > threshold`, or 0 if
/// there are none. Fig. 8 of Sato et al. 2018 plots this quantity.
double mean_absolute_divergence(const FaceField& u, const Field& density, float threshold);

}  // namespace billow
