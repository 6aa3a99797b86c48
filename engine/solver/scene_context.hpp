#pragma once

#include "grid/grid.hpp"
#include "solver/frame_clock.hpp"

#include <glm/mat4x4.hpp>
#include <vector>

namespace billow {

/// What a scene learns from the run that it is in. No preset holds this.
struct SceneContext {
  FrameClock clock;
  /// These take a point in the world to fractions of the domain. There is one for all frames, or
  /// one for each.
  std::vector<glm::dmat4> world_to_domain{glm::dmat4(1)};
  /// Unless it is empty, the scene's grids cover only this `part` of a domain of the size `whole`.
  Box part;
  ivec3 whole{0};

  /// Returns the grid of the whole domain, with the cells of `grid`.
  Grid whole_grid(const Grid& grid) const {
    return part.empty() ? grid : Grid(grid.dim(), whole * (grid.size().x / part.size().x));
  }
  /// Returns the cell of that at which `grid` begins.
  ivec3 origin_of(const Grid& grid) const {
    return part.empty() ? ivec3(0) : part.lo * (grid.size().x / part.size().x);
  }

  bool operator==(const SceneContext&) const = default;
};

}  // namespace billow
