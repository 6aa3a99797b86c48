#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace billow {

/// The nearest of the steps from 0 to `full` to a value from 0 to 1.
inline std::uint8_t to_byte(float value, float full = 255) {
  return static_cast<std::uint8_t>(std::lrint(std::clamp(value, 0.0F, 1.0F) * full));
}

}  // namespace billow
