#pragma once

#include <glm/glm.hpp>

#include "grid/grid.hpp"

namespace billow {

enum class UpAxis : std::uint8_t { automatic, y, z };

/// Where a grid lies in a scene, and how fast its frames play.
struct Placement {
  bool z_up = false;
  /// This takes a position in its cells, on the axes that have that up axis, to the world.
  glm::dmat4 to_world{1};
  double fps = 24;
  double step = 1;  ///< One file stands for this many frames of the scene.
  double time = 0;  ///< The frame is at this many seconds.

  /// Makes a grid one unit high and stands it on the origin. `grid` has y up.
  static Placement standing(const Grid& grid, UpAxis up);
  /// The same grid in a world whose up axis is `up`; `automatic` changes nothing.
  Placement with_up_axis(const Grid& grid, UpAxis up) const;
  /// Returns `to_world` for the cells of `grid`, which are `refinement` times finer. A 3D grid
  /// must be turned to the up axis first; a 2D one keeps its cells, and this stands it up.
  glm::dmat4 to_world_of(const Grid& grid, int refinement) const;
  /// Returns `to_world` for the cells of `grid`, which has y up whatever the world has.
  glm::dmat4 to_world_with_y_up(const Grid& grid) const;
};

}  // namespace billow
