#pragma once

#include <optional>

#include "grid/potential.hpp"
#include "methods/patches/stitching.hpp"
#include "methods/transfer/blend/source_potential.hpp"

namespace billow {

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
