#pragma once

#include <vector>

#include "solver/scene.hpp"
#include "solver/solid.hpp"
#include "solver/step.hpp"

namespace billow {

/// Returns the shape as it is at the end of `step`.
Solid place_solid(const Shape& shape, const Grid& grid, Step step,
                  const SceneContext& context = {});
/// The same for all the obstacles of a scene.
void place_solids(const Scene& scene, const Grid& grid, Step step, std::vector<Solid>& solids);

/// Returns the matrix that takes a length or a direction of `space` to the cells of `grid`.
glm::mat3 space_to_cells(Space space, const Grid& grid, float frames, const SceneContext& context);

/// Returns how far the shape's velocity and its swing have taken it after so many frames.
vec3 travel_of(const Shape& shape, float frames, const FrameClock& clock);

}  // namespace billow
