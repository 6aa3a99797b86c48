#pragma once

#include <span>
#include <vector>

#include "grid/array.hpp"
#include "grid/potential.hpp"
#include "grid/region.hpp"
#include "grid/upsample.hpp"
#include "solver/flow.hpp"
#include "solver/scene.hpp"

namespace billow {

/// A target's obstacles on the fine grid: the shapes of its scene, and the cells that its files
/// mark.
class Blockage {
 public:
  explicit Blockage(std::vector<Solid> solids = {}) : solids_(std::move(solids)) {}

  void update(const Scene& scene, const FlowFrame& target, int factor);

  std::span<const Solid> solids() const { return solids_; }
  /// The cells that the marked obstacles fill, and with them those within half a coarse cell.
  const Region& marked() const { return marked_; }
  const Region& near_marked() const { return near_marked_; }

  /// Zeroes `detail` on every face of the blocked cells, as far as it lies in `region`.
  void cut_out(const Region& region, FaceField& detail) const;

  /// Fades `potential` to zero toward the obstacles and the closed sides, over a few cells.
  void fade(const OpenSides& open, const Region& region, Potential& potential) const;

 private:
  std::vector<Solid> solids_;
  Array marks_;      ///< From which the regions were made.
  Upsampler share_;  ///< Of a fine cell that they fill.
  Region marked_;
  Region near_marked_;
};

}  // namespace billow
