#pragma once

#include "methods/patches/stitching.hpp"
#include "methods/run_settings.hpp"

namespace billow {

/// The paper's synthesis of the detail U_h for a fine smoke, frame by frame.
class DetailSynthesis {
 public:
  /// `smoke` must outlive it. The source must hold a broad, a narrow and a boundary patch.
  DetailSynthesis(const FineSmoke& smoke, const Grid& source, int factor,
                  const TransferOptions& options, std::unique_ptr<Stitching> stitching);

  std::shared_ptr<const SourceAnalysis> analyse_source(
      const FlowFrame& source, const std::shared_ptr<const SourceAnalysis>& cached) {
    return stitching_->analyse_source(source, cached);
  }
  /// Call it once the smoke has begun its frame. It times the stages split, search, seam_search and
  /// seam_solve. The last detail was made so many `frames` ago.
  void advance(const MethodInput& input, MethodReport& report, StageTimer& timer, int frames = 1);
  /// Goes to the frame of `target` with the detail that it has.
  void keep_detail(const FlowFrame& target, MethodReport& report);
  /// Returns U_h* for the current frame, which was made from `input`.
  FaceField copied_patches(const MethodInput& input);

  /// U_h is zero outside `region()`.
  const FaceField& detail() const { return detail_; }
  const Region& region() const { return detail_region_; }
  const PatchLattice& lattice() const { return lattice_; }
  const SourceBands& bands() const { return bands_; }

  void save_to(MethodState& state) const;
  /// This works as `Method::restore` does.
  void restore(const MethodState& state, const FlowFrame* target);

 private:
  void split_source(const MethodInput& input);
  void select_patches(const FlowFrame& target);
  MatchedPatches matched_patches(const MethodInput& input);

  const FineSmoke& smoke_;
  TransferOptions options_;
  SourceBands bands_;
  float source_scale_ = 1;  ///< The detail was made with this.
  DensityMask target_mask_;
  PatchLattice lattice_;
  FaceField last_target_velocity_;
  FaceField detail_;
  Region detail_region_;
  std::unique_ptr<PatchSearch> search_;
  std::unique_ptr<Stitching> stitching_;
};

/// The run's options for the patches, with what is automatic settled.
TransferOptions transfer_options(const RunSettings& run);
/// Throws `InputError` unless the source holds a broad, a narrow and a boundary patch.
void check_patches_fit(const RunSettings& run);
/// The keys that only the optimisation of seams reads.
std::vector<std::string> seam_optimisation_keys();

}  // namespace billow
