#pragma once

#include <span>

#include "render/volume.hpp"

namespace billow {

/// How a 3D volume is read between its voxels. Where they span several pixels, linear interpolation
/// shows their edges, and a quadratic B-spline does not.
enum class Filter : std::uint8_t { linear, quadratic };

/// A ray ends once its transmittance is below this, which is about one level in 255.
inline constexpr float min_transmittance = 0.004F;
inline constexpr float far_away = 1e30F;

struct Ray {
  vec3 way{0};  ///< In 3D its direction, with no component of 0, and in 2D the point that it shows.
  float farthest = far_away;
  vec3 light{0};
  float transmittance = 1;

  void composite(vec3 surface, float cover) {
    light += transmittance * cover * surface;
    transmittance *= 1 - cover;
  }
};

// These add the smoke and the flames of a volume to rays, several neighbours at a time.

void march_smoke(const Volume& volume, vec3 eye, Filter filter, std::span<Ray> rays);
/// A 2D volume is a single step through a thin slab. The points lie inside it.
void cross_slab(const Volume& volume, std::span<Ray> rays);

}  // namespace billow
