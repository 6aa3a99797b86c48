#pragma once

#include "core/stopwatch.hpp"
#include "grid/potential.hpp"
#include "method/carrier.hpp"
#include "method/method.hpp"
#include "transfer/boundary_patches.hpp"
#include "transfer/seam_system.hpp"

namespace billow {

/// Example-based turbulence style transfer (Sato, Dobashi, Kim and Nishita 2018).
class Transfer final : public Method {
 public:
  /// The source must hold a broad, a narrow and a boundary patch.
  Transfer(const Grid& coarse, int factor, const Scene& scene, const Grid& source,
           const TransferOptions& options);

  void retune(const TransferOptions& options) override;

  void advance(const FlowFrame& target, const FlowFrame* source) override;

  const Field& density() const override { return carrier_.smoke().density(); }
  std::span<const Solid> solids() const override { return carrier_.solids(); }
  const FaceField& velocity() override { return carrier_.whole_velocity(&detail_); }
  const FaceField* detail() const override { return &detail_; }

  MethodState save() const override;
  void restore(const MethodState& state, const FlowFrame* target) override;

  const PatchLattice& lattice() const { return lattice_; }
  const SourceBands& bands() const { return bands_; }

  static double bytes_needed(const Grid& fine, const Grid& source, const TransferOptions& options);

 private:
  void advect_detail();
  void find_smoke(const FlowFrame& target);
  void upsample_target();
  void match_patches(const FlowFrame& target);
  /// `fields`, or if matches are interpolated, a copy that makes up for the blur of that.
  std::span<const Field> readable(std::span<const Field> fields);
  void copy_patches();
  void blend_potential(std::span<const Field> source);
  void smooth_seams();
  /// `lattice` leads into `source`, which `fill_source` may write while the seams are laid out.
  void optimize_seams(const PatchLattice& lattice, const Vorticity& source,
                      RoundedVorticity& rounded, FunctionRef<void()> fill_source);
  void finish_stage(std::size_t stage);

  int factor_;
  TransferOptions options_;
  Stopwatch stopwatch_;
  Carrier carrier_;
  SourceBands bands_;
  DensityMask mask_;
  PatchLattice lattice_;
  Region region_;              ///< Scratch.
  Region around_;              ///< The patches, and as far as the seam stage reaches past them.
  FaceField target_velocity_;  ///< U_t, on the patches and the cells next to them.
  FaceField detail_;           ///< U_h; zero outside `around_`.

  Potential potential_;  ///< For `seams=blend`; zero outside `blended_`.
  Region blended_;
  std::vector<Field> sharpened_;

  Region source_cells_;
  Vorticity source_vorticity_;
  RoundedVorticity rounded_source_;
  RoundedVorticity rounded_detail_;
  SeamRegion seams_;
  BoundaryPatches boundary_patches_;
  SeamSystem seam_system_;
};

}  // namespace billow
