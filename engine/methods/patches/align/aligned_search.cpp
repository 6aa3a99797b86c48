#include "methods/patches/align/aligned_search.hpp"

#include "grid/calculus.hpp"
#include "grid/filter.hpp"
#include "methods/patches/align/moving_matcher.hpp"

namespace billow {

AlignedSearch::AlignedSearch(const Grid& fine, const Grid& source, int factor,
                             const TransferOptions& options)
    : fine_(fine), factor_(factor), options_(options) {
  MemoryLedger::expect(source.dim() * field_bytes(source));  // These are the sharpened copies.
}

void AlignedSearch::prepare_for_seams(const Grid& source) {
  // Whole patches cover more than the smoke does: about half of the grid, late in a plume.
  const double pieces = static_cast<double>(fine_.cells().volume()) / 2 /
                        std::pow(options_.narrow_patch, fine_.dim());
  MemoryLedger::expect(pair_count(source.dim()) * field_bytes(source) +
                       pieces * TurnedSource::bytes_per_piece(fine_, options_));
}

void AlignedSearch::match(const SearchInputs& inputs, PatchLattice& lattice) {
  const MovingMatcher matcher(inputs.target, inputs.target_mask.coarse(), inputs.last_detail,
                              inputs.source, factor_, options_);
  lattice.match([&](const Box& patch, const std::optional<PatchMatch>& last) {
    return matcher.match(patch, last);
  });
}

std::span<const Field> AlignedSearch::prefiltered(std::span<const Field> source) {
  // On average, linear interpolation blurs with a variance of a sixth of a cell squared, which is
  // that of a third of a smoothing pass.
  constexpr float passes_undone = 1.0F / 3;
  sharpened_.clear();
  for (const Field& field : source) smooth(sharpened_.emplace_back(field.clone()), -passes_undone);
  return sharpened_;
}

SeamSource AlignedSearch::seam_source(const PatchLattice& lattice, const FaceField& high_band) {
  turned_.emplace(lattice, prefiltered(vorticity_fields(high_band)), options_);
  rounded_.emplace(turned_->grid());
  return {.lattice = turned_->lattice(),
          .vorticity = turned_->vorticity(),
          .rounded = *rounded_,
          .reach = TurnedSource::reach(options_)};
}

}  // namespace billow
