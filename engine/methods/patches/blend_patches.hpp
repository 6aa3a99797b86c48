#pragma once

#include "methods/patches/lattice.hpp"
#include "methods/patches/match_reader.hpp"

namespace billow {

/// How far a blended patch reaches past each of its borders.
inline int blend_overlap(const TransferOptions& options) {
  return std::min(options.seam_width, options.narrow_patch / 2);
}

/// Sets `blended`, on `region`, to `gain` times the patches' matches in `source`. Across each
/// border one patch fades into the next by weights that sum to one. Weights that kept the variance
/// instead would bring the seams back.
void blend_patches(const PatchLattice& lattice, std::span<const Field> source, SampleSite site,
                   float gain, int overlap, const Region& region, std::span<Field> blended);

}  // namespace billow
