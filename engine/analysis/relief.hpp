#pragma once

#include <array>

#include "grid/field.hpp"

namespace billow {

/// How billowy smoke is, from its density alone, in degrees. Noise scores too, so these figures
/// tell a bad picture but not a good one.
struct Relief {
  /// The mean angle between the smoke's surface blurred by s and by 2s, for s = 0.7, 1.4 and 2.8
  /// cells. Fur scores at the first scale only, and billows at all three.
  std::array<double, 3> by_scale{};
  /// The mean of the last two on the surface that faces up and is open to the sky. A smooth cap
  /// scores 5 to 9, and a cauliflower 12 to 18.
  double crown = 0;
};

/// The density that a hundredth of the smoke exceeds, or 0 without smoke.
float dense_value(const Field& density);

Relief measure_relief(const Field& density);

}  // namespace billow
