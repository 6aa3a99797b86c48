#pragma once

#include <glm/vec4.hpp>

#include "grid/block.hpp"
#include "methods/library/cage.hpp"
#include "methods/library/options.hpp"

namespace billow {

/// The input of a descriptor. Samples have x fastest, and the components of the curl are
/// interleaved.
struct PatchSamples {
  std::vector<float> density;  ///< The density, normalised from 0 to 1.
  std::vector<float> curl;     ///< The curl in the cage's frame, with an RMS of 1.
};

/// The density and the curl of one frame of a flow.
class FlowSignals {
 public:
  FlowSignals() = default;
  /// The flow has `factor` cells per coarse cell. It is downsampled until a patch of `patch` coarse
  /// cells is about `samples` cells wide.
  FlowSignals(const Field& density, const FaceField& velocity, int factor, int patch, int samples);

  /// Takes `side` samples along each axis of the cage, each supersampled `subsamples` times per
  /// axis.
  PatchSamples sample(const Cage& cage, int side, int subsamples = 1) const;

 private:
  Block<glm::vec4> values_;  ///< The curl, then the density.
  float scale_ = 1;          ///< The cells of `values_` per coarse cell.
};

/// Maps the least of `values` to 0 and the most to 1, unless they are nearly equal.
void stretch_to_unit_range(std::span<float> values);

}  // namespace billow
