#pragma once

#include "grid/array.hpp"
#include "grid/image.hpp"

namespace billow {

/// A layer of cells across one axis. A 2D grid has only the one across z.
struct Plane {
  int normal = 2;
  float depth = 0.5F;  ///< As a fraction of the domain.

  /// The axes that run rightwards and upwards in a picture of it.
  int across() const { return normal == 0 ? 2 : 0; }
  int upward() const { return normal == 1 ? 2 : 1; }
  int layer(const Grid& grid) const;
  /// Returns itself, or for a 2D grid the only plane there is.
  Plane in(const Grid& grid) const { return grid.dim() == 3 ? *this : Plane{}; }

  bool operator==(const Plane&) const = default;
};

enum class Quantity : std::uint8_t { density, channel, speed, vorticity, divergence };

/// A quantity on a plane. Speeds are in fine cells per frame, and their derivatives per frame.
struct Slice {
  enum Channel : std::uint8_t { value, density, u, v, w, channels };

  Array cells;  ///< On a 2D grid, with the velocity along x, y and z beside the value.
  Image picture;
};

/// A cell of `velocity` is `cell_size` fine cells, and `density` may be finer. The picture's
/// colours span `range`, or ±`range` for a quantity with a sign.
Slice make_slice(const Field& density, const FaceField& velocity, int cell_size, const Plane& plane,
                 Quantity quantity, float range);

constexpr bool has_sign(Quantity quantity) { return quantity >= Quantity::vorticity; }

/// The colour of `quantity` from the bottom of its range, at 0, to the top, at 1.
vec3 colour_of(Quantity quantity, float place);

}  // namespace billow
