#pragma once

#include <span>

#include "core/function_ref.hpp"
#include "grid/tiles.hpp"

namespace billow {

/// Gives a velocity, in cells per frame, that need only be right on the faces of those cells.
using VelocityOn = FunctionRef<const FaceField&(const Region& cells)>;

/// Finds the small tiles that hold smoke, or that it may reach in a frame, forwards or backwards.
/// Smoke is wherever any of `scalars` is above 0, which is only within `region`.
TileMap tiles_in_reach(std::span<const Field* const> scalars, const Region& region,
                       VelocityOn velocity_on);

/// Gives the largest magnitude of each component of a velocity in a box, in cells per frame.
using SpeedIn = FunctionRef<vec3(const Box& cells)>;

/// Turns on the tiles that air from those that are on can reach in `duration` frames, forwards or
/// backwards.
void spread_by_flow(SpeedIn speed_in, float duration, TileMap& tiles);

/// Returns the cells of the tiles that are on.
Region cells_of(const TileMap& tiles);

}  // namespace billow
