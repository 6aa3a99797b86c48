#pragma once

#include <cmath>
#include <cstdint>
#include <glm/trigonometric.hpp>

#include "core/animation.hpp"
#include "grid/box.hpp"
#include "grid/image.hpp"

namespace billow {

/// How smoke is lit and coloured. Colours are sRGB, from 0 to 1, and are those that a picture shows
/// at an exposure of 0.
struct RenderOptions {
  float opacity = 40;          ///< The optical depth of one domain height of smoke of density 1.
  float shadow = 0.6F;         ///< How opaque smoke is to the light, as a share of `opacity`.
  float light_azimuth = -50;   ///< In degrees about the vertical; 0 shines from +z.
  float light_elevation = 48;  ///< In degrees above the horizon.
  vec3 lit{1.0F, 0.96F, 0.9F};
  vec3 shaded{0.2F, 0.26F, 0.38F};
  vec3 obstacle{0.85F, 0.5F, 0.27F};
  vec3 background{0.055F, 0.065F, 0.09F};
  float exposure = 0;   ///< In stops.
  float occlusion = 2;  ///< How opaque smoke is to the sky, as a multiple of that to the light.
  float scattering = 0.15F;  ///< The share of the light that has been scattered more than once.
  float anisotropy = 0.25F;  ///< Henyey and Greenstein's g.
  float fire = 12;           ///< The radiance of one domain height of flame at 2000 K.
  float flame = 1;           ///< A flame of this value burns fully.
  float kelvin = 1000;       ///< A temperature of 1 is this many kelvin.
  vec3 soot{0.33F, 0.32F, 0.31F};  ///< It colours the smoke of a flame with no colour channels.
  bool ground = false;
  vec3 ground_colour{0.3F, 0.3F, 0.32F};
  float gloss = 0.5F;  ///< These two are for a liquid's surface.
  float glow = 0;
  Animation animation;

  vec3 to_light() const {
    const float azimuth = glm::radians(light_azimuth);
    const float elevation = glm::radians(light_elevation);
    return {std::cos(elevation) * std::sin(azimuth), std::sin(elevation),
            std::cos(elevation) * std::cos(azimuth)};
  }

  bool operator==(const RenderOptions&) const = default;
};

/// What a 3D camera frames. Automatic is the smoke at a zoom of 1 or with keyframes, and the domain
/// at any other, since presets from release 0.1 count their zoom from the domain.
enum class Fit : std::uint8_t { automatic, smoke, domain };

/// An orbit around the middle of what it frames. Angles are in degrees.
struct Camera {
  float yaw = 25;
  float pitch = 10;
  float zoom = 1;
  Fit fit = Fit::automatic;
  int frames = 0;  ///< It frames the smoke of this many frames; 0 is those of the run.
  Animation animation;

  bool frames_smoke() const {
    return fit == Fit::smoke ||
           (fit == Fit::automatic && (zoom == 1 || animation.find(this, &zoom) != nullptr));
  }

  bool operator==(const Camera&) const = default;
};

enum class Layout : std::uint8_t { result, side_by_side };

struct PictureOptions {
  Layout layout = Layout::result;
  int height = 640;
  bool alpha = false;
  bool look_in_scene = false;

  Alpha alpha_mode() const { return alpha ? Alpha::straight : Alpha::opaque; }
  bool operator==(const PictureOptions&) const = default;
};

}  // namespace billow
