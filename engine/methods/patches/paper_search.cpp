#include "methods/patches/paper_search.hpp"

#include "solver/advection.hpp"

namespace billow {

PaperSearch::PaperSearch(const VelocityUpsampler& target_velocity, FaceField& advected_detail,
                         const Grid& source, int factor, const TransferOptions& options,
                         FaceField* spare)
    : factor_(factor),
      options_(options),
      upsampler_(target_velocity),
      own_velocity_(advected_detail.grid()),
      target_velocity_(spare != nullptr ? *spare : own_velocity_),
      advected_detail_(advected_detail),
      source_cells_(source.cells()),
      source_vorticity_(source),
      rounded_source_(source) {}

void PaperSearch::match(const SearchInputs& inputs, PatchLattice& lattice) {
  // Û_h is the last frame's detail, advected by the last frame's U_t.
  if (is_borrowed()) upsample_target(lattice);
  lattice.compared_rows(options_, compared_rows_);
  advect(inputs.last_detail, target_velocity_, compared_rows_,
         {.scheme = Advection::semi_lagrangian}, advected_detail_, advected_detail_);
  if (!is_borrowed()) upsample_target(lattice);

  const Matcher matcher({.coarse = inputs.target.velocity,
                         .coarse_mask = inputs.target_mask.coarse(),
                         .velocity = target_velocity_,
                         .mask = inputs.target_mask.fine(),
                         .advected_detail = advected_detail_},
                        inputs.source, factor_, options_);
  lattice.match([&](const Box& patch, const std::optional<PatchMatch>& last) {
    return matcher.match(patch, last);
  });
  if (is_borrowed()) clear(target_velocity_, patches_);
}

SeamSource PaperSearch::seam_source(const PatchLattice& lattice, const FaceField& high_band) {
  return {.lattice = lattice,
          .vorticity = source_vorticity_,
          .rounded = rounded_source_,
          .compute = [&] { compute_vorticity(high_band, source_cells_, source_vorticity_); }};
}

void PaperSearch::upsample_target(const PatchLattice& lattice) {
  const Grid& grid = target_velocity_.grid();
  lattice.tiles().cover(grid.each_axis(1), grid.all_samples(), patches_);
  upsampler_.write(patches_, target_velocity_);
}

}  // namespace billow
