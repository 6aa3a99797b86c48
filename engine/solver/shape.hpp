#pragma once

#include <cstdint>

#include "core/animation.hpp"
#include "grid/box.hpp"

namespace billow {

enum class ShapeKind : std::uint8_t { sphere, box, cylinder };
enum class Axis : std::uint8_t { x, y, z };

/// The form and the place of an obstacle, an emitter or a region.
struct Shape {
  ShapeKind kind = ShapeKind::sphere;
  vec3 position{0.5F};
  float radius = 0.08F;          ///< Spheres and cylinders have a radius.
  vec3 size{0.2F, 0.05F, 0.2F};  ///< Boxes have a size.
  float length = 1;              ///< Cylinders have a length and an axis.
  Axis axis = Axis::z;
  vec3 velocity{0};  ///< Steady motion.
  vec3 swing{0};     ///< The amplitude of a motion to and fro.
  float period = 4;  ///< The time of one swing there and back.
  Animation animation;

  bool operator==(const Shape&) const = default;
};

}  // namespace billow
