#pragma once

#include "methods/patches/align/turned_source.hpp"
#include "methods/patches/patch_search.hpp"

namespace billow {

/// The search for `align`, whose matches turn with the flow and lie between the source's cells.
class AlignedSearch final : public PatchSearch {
 public:
  AlignedSearch(const Grid& fine, const Grid& source, int factor, const TransferOptions& options);

  void match(const SearchInputs& inputs, PatchLattice& lattice) override;
  /// Returns a sharpened copy, which makes up for the blur of interpolation.
  std::span<const Field> prefiltered(std::span<const Field> source) override;
  void prepare_for_seams(const Grid& source) override;
  SeamSource seam_source(const PatchLattice& lattice, const FaceField& high_band) override;

 private:
  Grid fine_;
  int factor_;
  TransferOptions options_;
  std::vector<Field> sharpened_;
  std::optional<TurnedSource> turned_;
  std::optional<RoundedVorticity> rounded_;
};

}  // namespace billow
