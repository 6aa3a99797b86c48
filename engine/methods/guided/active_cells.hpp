#pragma once

#include "methods/fine_smoke/fine_smoke.hpp"

namespace billow {

/// The fine cells in which the detail is simulated: those near the smoke, but outside obstacles and
/// regions of weight 0. To the detail, their border is a wall.
class ActiveCells {
 public:
  ActiveCells(const Grid& fine, int factor);

  /// Call it once `smoke` has begun the frame of `target`. Less than `threshold` is not smoke.
  void find(const FineSmoke& smoke, const Field& target_density, float threshold);
  /// Leaves out the obstacles where they are now.
  void cut_out_obstacles(const FineSmoke& smoke);

  const Region& cells() const { return cells_; }
  /// Holds every face that is not a wall, wherever the obstacles are.
  const Region& faces() const { return faces_; }
  /// Those faces, and the rows next to theirs.
  const Region& surroundings() const { return surroundings_; }
  /// The coarse samples that hold those faces.
  const Region& coarse() const { return coarse_; }

 private:
  int factor_;
  TileMap tiles_;
  Region near_smoke_;
  Region cells_;
  Region faces_;
  Region surroundings_;
  Region coarse_;
};

}  // namespace billow
