#pragma once

#include "grid/potential.hpp"
#include "methods/patches/bands.hpp"
#include "solver/multigrid.hpp"

namespace billow {

/// Finds the ψ whose curl is a source's high band, for `seams=blend`. It solves −Δψ = curl U_sh,
/// which gives the smallest such ψ; a larger one would leak through the gradients of the blend's
/// weights.
class PotentialSolver {
 public:
  PotentialSolver(const Grid& source, int factor);

  /// Finds it for a strength and a source scale of 1. The solve is rough, which costs fidelity but
  /// no divergence.
  void solve(const FlowFrame& source, float detail_scale, Potential& potential);

 private:
  SourceBands bands_;
  Multigrid multigrid_;
};

}  // namespace billow
