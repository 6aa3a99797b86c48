#pragma once

#include <span>

#include "core/function_ref.hpp"
#include "grid/tiles.hpp"

namespace billow {

/// Gives a velocity, in cells per frame, that need only be right on the faces of those cells.
using VelocityOn = FunctionRef<const FaceField&(const Region& cells)>;

/// Finds the small tiles that hold smoke, or that it may reach in a frame, forwards or backwards.
/// Smoke is wherever any of `scalars` is above 0.
TileMap tiles_in_reach(std::span<const Field* const> scalars, VelocityOn velocity_on);

/// Returns the cells of the tiles that are on.
Region cells_of(const TileMap& tiles);

}  // namespace billow
