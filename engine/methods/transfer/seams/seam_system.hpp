#pragma once

#include <span>

#include "grid/region.hpp"
#include "methods/transfer/seams/seam_region.hpp"

namespace billow {

/// Eq. 4, (curlᵀ curl + γ divᵀ div) U = curlᵀ ω̄, for the faces of Ω with all others held fixed.
/// It is solved for the change to U by conjugate gradients, with no matrix and on packed blocks.
class SeamSystem {
 public:
  struct Outcome {
    int iterations = 0;
    double energy_drop = 0;  ///< Of ‖curl U − ω̄‖² + γ ‖div U‖².
  };

  /// Iterates until the residual has shrunk to `tolerance` of its first size. `misfit` holds ω̄ −
  /// curl U on `region`, which must reach a cell past the blocks, and is overwritten.
  Outcome solve(std::span<const SeamBlock> blocks, float gamma, float tolerance,
                const Region& region, FaceField& misfit, FaceField& detail);

 private:
  std::array<Storage, 3> vectors_;
  std::size_t capacity_ = 0;
};

}  // namespace billow
