#pragma once

#include "methods/fine_smoke/fine_smoke.hpp"
#include "methods/patches/patch_search.hpp"

namespace billow {

/// Algorithm 1: a global search for each patch that smoke has just entered, and for every patch a
/// local search around its last match.
class PaperSearch final : public PatchSearch {
 public:
  /// `smoke` must outlive it.
  PaperSearch(const FineSmoke& smoke, int factor, const TransferOptions& options);

  void match(const SearchInputs& inputs, PatchLattice& lattice) override;
  void prepare_for_seams(const Grid& source) override;
  SeamSource seam_source(const PatchLattice& lattice, const FaceField& high_band) override;

 private:
  const FineSmoke& smoke_;
  int factor_;
  TransferOptions options_;
  VelocityUpsampler last_target_velocity_;
  Region patches_;  ///< It holds the patches and the cells next to them.
  Region compared_rows_;
  Vorticity source_vorticity_;
  RoundedVorticity rounded_source_;
};

}  // namespace billow
