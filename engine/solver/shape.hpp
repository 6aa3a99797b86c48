#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "core/animation.hpp"
#include "grid/box.hpp"
#include "grid/distance_field.hpp"

namespace billow {

enum class ShapeKind : std::uint8_t { sphere, box, cylinder, mesh, level_set, picture };
inline constexpr std::array<std::string_view, 6> shape_names{"sphere", "box",       "cylinder",
                                                             "mesh",   "level_set", "picture"};
enum class Axis : std::uint8_t { x, y, z };
/// Whether places and lengths are those of a scene, or in the units and axes of the cache's world.
enum class Space : std::uint8_t { domain, world };

/// The outline in a file, or those in a sequence of files. Any thread may ask for them.
class ShapeFiles {
 public:
  virtual ~ShapeFiles() = default;
  /// This is the first that there is.
  virtual const DistanceField& first() const = 0;
  /// Returns that of the file whose number is nearest, or null if that file is empty.
  virtual std::shared_ptr<const DistanceField> at(double number) const = 0;
};

/// The form and the place of an obstacle, an emitter or a region.
struct Shape {
  ShapeKind kind = ShapeKind::sphere;
  vec3 position{0.5F};
  float radius = 0.08F;          ///< For a shape from a file, it is half the longest side.
  vec3 size{0.2F, 0.05F, 0.2F};  ///< Boxes have a size.
  float length = 1;              ///< Cylinders have a length and an axis.
  Axis axis = Axis::z;
  vec3 velocity{0};  ///< Steady motion.
  vec3 swing{0};     ///< The amplitude of a motion to and fro.
  float period = 4;  ///< The time of one swing there and back.
  vec3 offset{0};
  vec3 rotation{0};  ///< In degrees about x, then y, then z.
  Space space = Space::domain;
  std::string path;
  int resolution = 128;
  float thickness = 0.03F;  ///< Pictures and open meshes have one.
  float frame_offset = 0;
  Animation animation;
  std::shared_ptr<const ShapeFiles> files;  ///< A run opens these for its own copy of the shape.

  bool is_from_files() const { return kind >= ShapeKind::mesh; }
  /// Whether it lies where its files put it.
  bool is_placed_by_files() const {
    return space == Space::world && (kind == ShapeKind::mesh || kind == ShapeKind::level_set);
  }

  bool operator==(const Shape&) const = default;
};

}  // namespace billow
