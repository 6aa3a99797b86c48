#pragma once

#include <glm/vec4.hpp>

#include "grid/block.hpp"
#include "library/cage.hpp"
#include "library/options.hpp"

namespace billow {

/// What descriptors see of a patch, with x fastest and the components of the curl side by side.
struct PatchSamples {
  std::vector<float> density;  ///< From 0 to 1.
  std::vector<float> curl;     ///< In the cage's own frame, with an RMS of 1.
};

/// The density and the curl of one frame of a flow.
class FlowSignals {
 public:
  FlowSignals() = default;
  /// The flow has `factor` cells to a coarse cell. It is averaged down to what `samples` a side in
  /// a patch of `patch` coarse cells can resolve.
  FlowSignals(const Field& density, const FaceField& velocity, int factor, int patch, int samples);

  /// Each of the `side` values a side is the mean of `subsamples` a side.
  PatchSamples sample(const Cage& cage, int side, int subsamples = 1) const;

 private:
  Block<glm::vec4> values_;  ///< The curl, then the density.
  float scale_ = 1;          ///< Its cells to a coarse cell.
};

/// Maps the least of `values` to 0 and the most to 1, unless they are nearly equal.
void stretch_to_unit_range(std::span<float> values);

}  // namespace billow
