#include "methods/transfer/paper_search.hpp"

#include "solver/advection.hpp"

namespace billow {

PaperSearch::PaperSearch(const VelocityUpsampler& target_velocity, FaceField& advected_detail,
                         const Grid& source, int factor, const TransferOptions& options)
    : factor_(factor),
      options_(options),
      upsampler_(target_velocity),
      target_velocity_(advected_detail.grid()),
      advected_detail_(advected_detail),
      source_cells_(source.cells()),
      source_vorticity_(source),
      rounded_source_(source) {}

void PaperSearch::match(const SearchInputs& inputs, PatchLattice& lattice) {
  // Û_h is the last frame's detail, advected by the last frame's U_t.
  lattice.compared_rows(options_, region_);
  advect(inputs.last_detail, target_velocity_, region_, {.scheme = Advection::semi_lagrangian},
         advected_detail_, advected_detail_);
  upsample_target(lattice);

  const Matcher matcher({.coarse = inputs.target.velocity,
                         .coarse_mask = inputs.target_mask.coarse(),
                         .velocity = target_velocity_,
                         .mask = inputs.target_mask.fine(),
                         .advected_detail = advected_detail_},
                        inputs.source, factor_, options_);
  lattice.match([&](const Box& patch, const std::optional<PatchMatch>& last) {
    return matcher.match(patch, last);
  });
}

SeamSource PaperSearch::seam_source(const PatchLattice& lattice, const FaceField& high_band) {
  return {.lattice = lattice,
          .vorticity = source_vorticity_,
          .rounded = rounded_source_,
          .compute = [&] { compute_vorticity(high_band, source_cells_, source_vorticity_); }};
}

void PaperSearch::upsample_target(const PatchLattice& lattice) {
  const Grid& grid = target_velocity_.grid();
  lattice.tiles().cover(grid.each_axis(1), grid.all_samples(), region_);
  upsampler_.write(region_, target_velocity_);
}

}  // namespace billow
