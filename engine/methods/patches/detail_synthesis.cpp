#include "methods/patches/detail_synthesis.hpp"

#include "methods/patches/align/aligned_search.hpp"
#include "methods/patches/paper_search.hpp"
#include "methods/transfer/blend/potential_blending.hpp"
#include "methods/transfer/seams/seam_smoothing.hpp"

namespace billow {
namespace {

// Û_h, then the seams' misfit, then U_final are each done with before the next is written. So the
// first two borrow the memory of the third.

std::unique_ptr<PatchSearch> make_search(FineSmoke& smoke, const Grid& source, int factor,
                                         const TransferOptions& options, FaceField* spare) {
  if (options.align) return std::make_unique<AlignedSearch>(factor, options);
  FaceField& advected_detail = smoke.lend_buffer();
  return std::make_unique<PaperSearch>(smoke.target_velocity(), advected_detail, source, factor,
                                       options, spare);
}

std::unique_ptr<Stitching> make_stitching(FineSmoke& smoke, const Grid& source, int factor,
                                          const TransferOptions& options) {
  if (options.seams == Seams::blend)
    return std::make_unique<PotentialBlending>(smoke, source, factor, options);
  FaceField& vorticity_misfit = smoke.lend_buffer();
  return std::make_unique<SeamSmoothing>(smoke, vorticity_misfit, options);
}

}  // namespace

DetailSynthesis::DetailSynthesis(FineSmoke& smoke, const Grid& source, int factor,
                                 const TransferOptions& options,
                                 std::unique_ptr<Stitching> stitching, FaceField* spare)
    : smoke_(smoke),
      options_(options),
      bands_(source, factor),
      target_mask_(smoke.grid().coarsened(factor), smoke.grid(), factor),
      lattice_(smoke.grid(), options.narrow_patch),
      detail_(smoke.grid()),
      search_(make_search(smoke, source, factor, options, spare)),
      stitching_(stitching ? std::move(stitching)
                           : make_stitching(smoke, source, factor, options)) {}

void DetailSynthesis::advance(const MethodInput& input, MethodReport& report, StageTimer& timer) {
  // §3: split the source into its low band and its high band, the turbulence.
  split_source(input);
  timer.finish("split");

  // Algorithm 1: find, for each patch with smoke, where the source's low band is like the target.
  select_patches(input.target);
  search_->match({.target = input.target,
                  .target_mask = target_mask_,
                  .source = bands_,
                  .last_detail = detail_},
                 lattice_);

  // Copy the high band from those places, and smooth the seams between them (Algorithm 2).
  const Grid& grid = detail_.grid();
  clear(detail_, detail_region_);
  lattice_.tiles().cover(grid.each_axis(stitching_->reach() + 1), grid.all_samples(),
                         detail_region_);
  stitching_->stitch(matched_patches(input), detail_, report, timer);

  report.source_scale = bands_.scale();
  report.active_cells = lattice_.tiles().cells_on();
  report.figures[match_energy_name] =
      lattice_.energy() / static_cast<double>(std::max<std::int64_t>(report.active_cells, 1));
}

void DetailSynthesis::split_source(const MethodInput& input) {
  bands_.update(
      *input.source, options_,
      speed_in_smoke(input.target.density, input.target.velocity, options_.mask_threshold));
}

/// The paper searches only inside the target's mask. The fine smoke drifts out of that, and detail
/// fades across the band at the outermost patches' borders, so both count here as well.
void DetailSynthesis::select_patches(const FlowFrame& target) {
  const Smoke& smoke = smoke_.smoke();
  const int band = (options_.seam_width + 1) / 2;
  target_mask_.update(target.density, options_.mask_threshold);
  TileMap& tiles = lattice_.tiles();
  tiles.turn_all_off();
  tiles.turn_on_above(target_mask_.fine(), 0, target_mask_.region());
  tiles.turn_on_above(smoke.density(), options_.mask_threshold, smoke.region(), band);
}

MatchedPatches DetailSynthesis::matched_patches(const MethodInput& input) {
  return {.lattice = lattice_,
          .search = *search_,
          .source = bands_,
          .analysis = input.analysis,
          .region = detail_region_};
}

FaceField DetailSynthesis::copied_patches(const MethodInput& input) {
  split_source(input);
  FaceField copied(detail_.grid());
  copy_patches(matched_patches(input), smoke_, copied);
  smoke_.zone_weights().apply(detail_region_, copied);
  return copied;
}

void DetailSynthesis::save_to(MethodState& state) const {
  state.velocity = {detail_, detail_region_};
  lattice_.save_to(state);
}

void DetailSynthesis::restore(const MethodState& state) {
  // A frame that was made with patches of another size has no matches to go on from.
  std::optional<PatchLattice> saved = PatchLattice::saved_in(state, detail_.grid());
  const bool fits = saved && saved->tiles().tile_size() == options_.narrow_patch;
  lattice_ = fits ? std::move(*saved) : PatchLattice(detail_.grid(), options_.narrow_patch);
  clear(detail_, detail_region_);
  detail_region_ = state.velocity.region();
  state.velocity.unpack(detail_);
  search_->restore(lattice_);
}

double DetailSynthesis::bytes_needed(const Grid& fine, const Grid& source,
                                     const TransferOptions& options) {
  // Everything here is counted in floats for each cell.
  const int dim = fine.dim();
  const int pairs = pair_count(dim);
  constexpr double mask_and_seam_flags = 1.25;
  constexpr double rounded = 0.5;
  constexpr double usual_share_of_smoke = 0.6;
  double per_fine_cell = 2 * dim + rounded * pairs + mask_and_seam_flags;
  double per_source_cell = (1 + rounded) * pairs;
  double others = SourceBands::bytes_needed(source);
  if (options.seams == Seams::optimize) {
    constexpr double patch_entry =
        static_cast<double>(sizeof(BoundaryPatches::Entry)) / sizeof(float);
    constexpr int solver_vectors = 3;
    per_fine_cell += usual_share_of_smoke *
                     (solver_vectors * dim + patch_entry / std::pow(options.seam_stride, dim));
  }
  if (options.seams == Seams::blend) {
    per_fine_cell += pairs;
    others += PotentialSolver::bytes_needed(source);
  }
  if (options.align) per_source_cell += dim + pairs + 1;
  if (options.align && options.seams == Seams::optimize) {
    // Whole patches cover more than the smoke does: about half of the grid, late in a plume.
    const double pieces =
        static_cast<double>(fine.cells().volume()) / 2 / std::pow(options.narrow_patch, dim);
    others += pieces * TurnedSource::bytes_per_piece(fine, options);
  }
  return others + per_fine_cell * field_bytes(fine) + per_source_cell * field_bytes(source);
}

}  // namespace billow
