#pragma once

#include <vector>

#include "grid/array.hpp"
#include "solver/pressure.hpp"

namespace billow {

/// Estimates a velocity from how a density moves, for files that hold none.
///
/// It is optical flow (Horn and Schunck 1981) among divergence-free fields, from coarse to fine.
/// That constraint also finds motion that no edge shows: a cap can only grow if its stem feeds it.
class MotionEstimator {
 public:
  explicit MotionEstimator(const Grid& grid);

  /// Returns the velocity that carries `before` to `after` in a frame. It depends on nothing else.
  FaceField between(const Array& before, const Array& after);

 private:
  struct Level {
    explicit Level(const Grid& grid)
        : before(grid),
          after(grid),
          pressure(grid, all_sides_open, {}, PoissonMatrix::Domain::restricted) {}

    Field before;
    Field after;
    PressureSolver pressure;
  };

  static void refine(Level& level, FaceField& velocity);

  Grid grid_;
  int factor_ = 1;             ///< The finest level is this many times coarser than the files.
  std::vector<Level> levels_;  ///< They go from fine to coarse, and may reach past the files' grid.
};

}  // namespace billow
