#pragma once

#include "grid/array.hpp"

namespace billow {

/// The signed distances from a shape's surface, on a box a little larger than the shape.
struct DistanceField {
  Array distances;  ///< They are in voxels, and negative inside. Those of a picture are 2D.
  /// The middle of the box and the side of a voxel, in the units of the shape's file.
  vec3 centre{0};
  float voxel = 1;
  float radius = 1;      ///< This is half the shape's longest side, in those units.
  bool is_open = false;  ///< Part of it is a surface with no inside.

  /// Takes an offset from the middle, in voxels. Beyond the box it adds the way to there.
  float at(vec3 offset) const;
};

/// Replaces each distance of `band` or more, of which only the sign is known, with the length of
/// the way to the nearer ones. This is fast sweeping (Zhao 2005).
void extend_distances(float band, Array& distances);

}  // namespace billow
