#pragma once

#include <span>
#include <vector>

#include "grid/array.hpp"
#include "grid/potential.hpp"
#include "grid/region.hpp"
#include "grid/upsample.hpp"
#include "solver/flow.hpp"
#include "solver/placing.hpp"
#include "solver/scene.hpp"

namespace billow {

/// A target's obstacles on the fine grid: the shapes of its scene, and the mask in its files.
class ObstacleMask {
 public:
  explicit ObstacleMask(std::vector<Solid> solids = {}) : solids_(std::move(solids)) {}

  void update(const Scene& scene, const FlowFrame& target, int factor);
  /// Moves the shapes of the scene to where they are at the end of `step`.
  void move_to(const Scene& scene, const Grid& fine, Step step) {
    place_solids(scene, fine, step, solids_);
  }

  std::span<const Solid> solids() const { return solids_; }
  /// The fine cells that the files' mask fills.
  const Region& solid_cells() const { return solid_cells_; }
  /// Those cells, and all within half a coarse cell of them.
  const Region& nearby_cells() const { return nearby_cells_; }

  /// Zeroes `detail` on every face of the blocked cells, as far as it lies in `region`.
  void cut_out(const Region& region, FaceField& detail) const;

  /// Fades `potential` to zero toward the obstacles and the closed sides, over a few cells.
  void fade(const OpenSides& open, const Region& region, Potential& potential) const;

 private:
  std::vector<Solid> solids_;
  Array coarse_mask_;   ///< The regions were made from this.
  Upsampler coverage_;  ///< It gives the share of each fine cell that is solid.
  Region solid_cells_;
  Region nearby_cells_;
};

}  // namespace billow
