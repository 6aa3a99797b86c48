#pragma once

#include "methods/patches/stitching.hpp"

namespace billow {

/// The paper's synthesis of the detail U_h for a fine smoke, frame by frame.
class DetailSynthesis {
 public:
  /// `smoke` must outlive it. The source must hold a broad, a narrow and a boundary patch.
  /// Without a `stitching`, it takes the one that the options name. `spare` is as `PaperSearch`
  /// takes it.
  DetailSynthesis(FineSmoke& smoke, const Grid& source, int factor, const TransferOptions& options,
                  std::unique_ptr<Stitching> stitching = nullptr, FaceField* spare = nullptr);

  std::shared_ptr<const SourceAnalysis> analyse_source(
      const FlowFrame& source, const std::shared_ptr<const SourceAnalysis>& cached) {
    return stitching_->analyse_source(source, cached);
  }
  /// Call it once the smoke has begun its frame. It times the stages split, search, seam_search and
  /// seam_solve.
  void advance(const MethodInput& input, MethodReport& report, StageTimer& timer);
  /// Returns U_h* for the current frame, which was made from `input`.
  FaceField copied_patches(const MethodInput& input);

  /// U_h is zero outside `region()`.
  const FaceField& detail() const { return detail_; }
  const Region& region() const { return detail_region_; }
  const PatchLattice& lattice() const { return lattice_; }
  const SourceBands& bands() const { return bands_; }
  /// It is only in use during `advance`.
  DensityMask& target_mask() { return target_mask_; }

  void save_to(MethodState& state) const;
  /// Call it once the smoke has gone back to the same frame.
  void restore(const MethodState& state);

  static double bytes_needed(const Grid& fine, const Grid& source, const TransferOptions& options);

 private:
  void split_source(const MethodInput& input);
  void select_patches(const FlowFrame& target);
  MatchedPatches matched_patches(const MethodInput& input);

  const FineSmoke& smoke_;
  TransferOptions options_;
  SourceBands bands_;
  DensityMask target_mask_;
  PatchLattice lattice_;
  FaceField detail_;
  Region detail_region_;
  std::unique_ptr<PatchSearch> search_;
  std::unique_ptr<Stitching> stitching_;
};

}  // namespace billow
