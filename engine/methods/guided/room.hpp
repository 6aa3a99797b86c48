#pragma once

#include <span>
#include <vector>

#include "solver/flow.hpp"

namespace billow {

/// Returns the cells of the obstacles that the target's smoke touches, marked in its files or not.
/// Most solvers blur their smoke into a halo, which is only missing at an obstacle and where clear
/// air flows in. Smoke with hardly any halo tells nothing.
std::vector<ivec3> find_walls(const FlowFrame& target);

/// Returns 1 in the coarse cells that a scalar of the fine smoke may reach, and 0 in the others. A
/// billow may reach one cell past the target's `values`, but not into a wall.
Field room_for(const Field& values, std::span<const ivec3> walls);

}  // namespace billow
