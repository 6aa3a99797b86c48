#include "methods/patches/paper_search.hpp"

#include "solver/advection.hpp"

namespace billow {

PaperSearch::PaperSearch(const FineSmoke& smoke, int factor, const TransferOptions& options)
    : smoke_(smoke),
      factor_(factor),
      options_(options),
      last_target_velocity_(smoke.grid().coarsened(factor), smoke.grid(), factor) {
  // The target's mask is taken at the same time as the two velocities.
  smoke.pool().reserve(smoke.grid(), 2 * smoke.grid().dim() + 1);
}

void PaperSearch::match(const SearchInputs& inputs, PatchLattice& lattice) {
  const Grid& grid = smoke_.grid();
  lattice.tiles().cover(grid.each_axis(1), grid.all_samples(), patches_);
  lattice.compared_rows(options_, compared_rows_);
  Scratch<FaceField> target_velocity(smoke_.pool(), grid, patches_);
  // Only its compared rows are used, but the pool would have to clear all between them.
  Scratch<FaceField> advected_detail(smoke_.pool(), grid, patches_);

  // Û_h is the last frame's detail, advected by the last frame's U_t.
  last_target_velocity_.load(inputs.last_target_velocity);
  last_target_velocity_.write(patches_, target_velocity);
  advect(inputs.last_detail, target_velocity, compared_rows_,
         {.scheme = Advection::semi_lagrangian}, advected_detail, advected_detail);
  smoke_.target_velocity().write(patches_, target_velocity);

  const Matcher matcher({.coarse = inputs.target.velocity,
                         .coarse_mask = inputs.target_mask.coarse(),
                         .velocity = target_velocity,
                         .mask = inputs.target_mask.fine(),
                         .advected_detail = advected_detail},
                        inputs.source, factor_, options_);
  lattice.match([&](const Box& patch, const std::optional<PatchMatch>& last) {
    return matcher.match(patch, last);
  });
}

void PaperSearch::prepare_for_seams(const Grid& source) {
  source_vorticity_ = Vorticity(source);
  rounded_source_ = RoundedVorticity(source);
}

SeamSource PaperSearch::seam_source(const PatchLattice& lattice, const FaceField& high_band) {
  const auto compute = [&] {
    compute_vorticity(high_band, Region(high_band.grid().cells()), source_vorticity_);
  };
  return {.lattice = lattice,
          .vorticity = source_vorticity_,
          .rounded = rounded_source_,
          .compute = compute};
}

}  // namespace billow
