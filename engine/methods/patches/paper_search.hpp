#pragma once

#include "methods/patches/patch_search.hpp"

namespace billow {

/// Algorithm 1: a global search for each patch that smoke has just entered, and for every patch a
/// local search around its last match.
class PaperSearch final : public PatchSearch {
 public:
  /// `advected_detail` is a field on the fine grid for it to keep Û_h in during `match`. With a
  /// `spare` field for U_t it needs none of its own, and advects Û_h by the new U_t instead.
  PaperSearch(const VelocityUpsampler& target_velocity, FaceField& advected_detail,
              const Grid& source, int factor, const TransferOptions& options,
              FaceField* spare = nullptr);

  void match(const SearchInputs& inputs, PatchLattice& lattice) override;
  void restore(const PatchLattice& lattice) override {
    if (!is_borrowed()) upsample_target(lattice);
  }
  SeamSource seam_source(const PatchLattice& lattice, const FaceField& high_band) override;

 private:
  void upsample_target(const PatchLattice& lattice);
  bool is_borrowed() const { return &target_velocity_ != &own_velocity_; }

  int factor_;
  TransferOptions options_;
  const VelocityUpsampler& upsampler_;
  FaceField own_velocity_;
  FaceField& target_velocity_;  ///< U_t, on the patches and the cells next to them.
  FaceField& advected_detail_;  ///< Û_h, on the rows that the search compares.
  Region patches_;
  Region compared_rows_;
  Region source_cells_;
  Vorticity source_vorticity_;
  RoundedVorticity rounded_source_;
};

}  // namespace billow
