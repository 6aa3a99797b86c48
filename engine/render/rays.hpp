#pragma once

#include <glm/vec2.hpp>
#include <vector>

#include "grid/grid.hpp"
#include "render/options.hpp"

namespace billow {

/// The rays of a picture, in the cells of a grid. The point (u, v) of the picture runs from -1 to
/// 1, rightwards and upwards. In 3D its ray leaves `eye` along `forward + u * right + v * up`; in
/// 2D it shows the point `eye + u * right + v * up`.
struct Rays {
  vec3 eye{0};
  vec3 forward{0};
  vec3 right{0};
  vec3 up{0};

  bool operator==(const Rays&) const = default;
};

/// The part of a 3D domain that has smoke, as fractions of each axis.
struct Framing {
  vec3 lo{0};
  vec3 hi{1};
  /// These are its outermost points in many directions, which no view may crop.
  std::vector<vec3> outline;

  /// With no points it is the whole domain.
  static Framing around(std::vector<vec3> outline);

  bool operator==(const Framing&) const = default;
};

/// Rays that fit `grid`, or the `smoke` in it if the camera frames that, into a picture whose width
/// is `aspect` times its height.
Rays camera_rays(const Grid& grid, const Camera& camera, float aspect, const Framing& smoke = {});

/// Returns the ratio of width to height that suits `grid`.
float natural_aspect(const Grid& grid);

/// Returns the size of a picture with the natural aspect and `height` rows. The width is even, as
/// video encoders require.
glm::ivec2 picture_size(const Grid& grid, int height);

}  // namespace billow
