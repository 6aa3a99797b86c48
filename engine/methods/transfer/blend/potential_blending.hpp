#pragma once

#include <optional>

#include "grid/potential.hpp"
#include "methods/patches/stitching.hpp"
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

/// `seams=blend`: overlaps patches of the source's vector potential and takes the curl, which has
/// no divergence at all.
class PotentialBlending final : public Stitching {
 public:
  PotentialBlending(const FineSmoke& smoke, const Grid& source, int factor,
                    const TransferOptions& options);

  int reach() const override;
  /// Finds the potential of the source's high band.
  std::shared_ptr<const SourceAnalysis> analyse_source(
      const FlowFrame& source, const std::shared_ptr<const SourceAnalysis>& cached) override;
  void stitch(const MatchedPatches& patches, FaceField& detail, MethodReport& report,
              StageTimer& timer) override;

 private:
  const FineSmoke& smoke_;
  Grid source_grid_;
  int factor_;
  TransferOptions options_;
  std::optional<PotentialSolver> solver_;  ///< It is only made once a frame is not cached.
};

}  // namespace billow
