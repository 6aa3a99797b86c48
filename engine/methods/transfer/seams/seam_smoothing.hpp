#pragma once

#include "methods/patches/stitching.hpp"
#include "methods/transfer/seams/boundary_patches.hpp"
#include "methods/transfer/seams/seam_system.hpp"

namespace billow {

/// Copies the patches, and smooths the seams between them with Algorithm 2 unless `seams=none`.
class SeamSmoothing final : public Stitching {
 public:
  SeamSmoothing(const FineSmoke& smoke, const TransferOptions& options);

  int reach() const override;
  bool searches_seams() const override { return options_.seams == Seams::optimize; }
  void stitch(const MatchedPatches& patches, FaceField& detail, MethodReport& report,
              StageTimer& timer) override;

 private:
  /// Returns the energy of Eq. 3 before the first iteration and after each.
  std::vector<double> smooth_seams(const SeamSource& source, const Region& region,
                                   FaceField& detail, StageTimer& timer);

  const FineSmoke& smoke_;
  TransferOptions options_;
  RoundedVorticity rounded_detail_;
  SeamRegion seams_;
  BoundaryPatches boundary_patches_;
  SeamSystem seam_system_;
};

}  // namespace billow
