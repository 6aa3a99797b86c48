#pragma once

#include <cmath>
#include <glm/vec3.hpp>

namespace billow {

/// These convert between the values of sRGB and linear light, both from 0 to 1.
inline float from_srgb(float value) {
  return value <= 0.04045F ? value / 12.92F : std::pow((value + 0.055F) / 1.055F, 2.4F);
}
inline float to_srgb(float light) {
  return light <= 0.0031308F ? 12.92F * light : 1.055F * std::pow(light, 1 / 2.4F) - 0.055F;
}
inline glm::vec3 from_srgb(glm::vec3 c) { return {from_srgb(c.x), from_srgb(c.y), from_srgb(c.z)}; }

}  // namespace billow
