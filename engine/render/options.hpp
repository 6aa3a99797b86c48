#pragma once

#include <cstdint>

#include "grid/box.hpp"
#include "grid/image.hpp"

namespace billow {

/// How smoke is lit and coloured. Colours are sRGB, from 0 to 1, and are blended as such, as an
/// image viewer blends a PNG; thin smoke then stays thin on a dark background.
struct RenderOptions {
  float opacity = 40;         ///< The optical depth of one domain height of smoke of density 1.
  float shadow = 0.6F;        ///< How opaque smoke is to the light, as a share of `opacity`.
  float light_azimuth = -50;  ///< In degrees about the vertical; 0 shines from +z.
  vec3 lit{1.0F, 0.96F, 0.9F};
  vec3 shaded{0.2F, 0.26F, 0.38F};
  vec3 obstacle{0.85F, 0.5F, 0.27F};
  vec3 background{0.055F, 0.065F, 0.09F};

  bool operator==(const RenderOptions&) const = default;
};

/// An orbit around the middle of a 3D domain. Angles are in degrees.
struct Camera {
  float yaw = 25;
  float pitch = 10;
  float zoom = 1;

  bool operator==(const Camera&) const = default;
};

enum class Layout : std::uint8_t { result, side_by_side };

struct PictureOptions {
  Layout layout = Layout::result;
  int height = 640;
  bool alpha = false;

  Alpha alpha_mode() const { return alpha ? Alpha::straight : Alpha::opaque; }
  bool operator==(const PictureOptions&) const = default;
};

}  // namespace billow
