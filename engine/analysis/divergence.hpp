#pragma once

#include "grid/field.hpp"

namespace billow {

/// The mean of |div u| over the cells where `density > threshold`, per frame; 0 if there are none.
/// This is the quantity of the paper's Fig. 8.
double mean_absolute_divergence(const FaceField& u, const Field& density, float threshold);

}  // namespace billow
