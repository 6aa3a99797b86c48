#include "methods/patches/detail_synthesis.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <tuple>

#include "grid/size.hpp"
#include "methods/patches/align/aligned_search.hpp"
#include "methods/patches/paper_search.hpp"
#include "methods/patches/small_source.hpp"

namespace billow {
namespace {

constexpr std::string_view scale_name = "source scale";

}  // namespace

DetailSynthesis::DetailSynthesis(const FineSmoke& smoke, const Grid& source, int factor,
                                 const TransferOptions& options,
                                 std::unique_ptr<Stitching> stitching)
    : smoke_(smoke),
      options_(options),
      bands_(source, factor),
      target_mask_(smoke.grid().coarsened(factor), smoke.grid(), factor, smoke.pool()),
      lattice_(smoke.grid(), options.narrow_patch),
      last_target_velocity_(smoke.grid().coarsened(factor)),
      detail_(smoke.grid()),
      stitching_(std::move(stitching)) {
  if (options.align) {
    search_ = std::make_unique<AlignedSearch>(smoke.grid(), source, factor, options);
  } else {
    search_ = std::make_unique<PaperSearch>(smoke, factor, options);
  }
  if (stitching_->searches_seams()) search_->prepare_for_seams(source);
}

void DetailSynthesis::advance(const MethodInput& input, MethodReport& report, StageTimer& timer,
                              int frames) {
  // §3: split the source into its low band and its high band, the turbulence.
  split_source(input);
  timer.finish("split");

  // Algorithm 1: find, for each patch with smoke, where the source's low band is like the target.
  select_patches(input.target);
  // The last matches have drifted with the flow for all those frames.
  if (frames > 1) {
    for (Field& faces : last_target_velocity_) {
      for_each_cell(Region(faces.samples()),
                    [&](ivec3 p) { faces[p] *= static_cast<float>(frames); });
    }
  }
  search_->match({.target = input.target,
                  .target_mask = target_mask_,
                  .source = bands_,
                  .last_detail = detail_,
                  .last_target_velocity = last_target_velocity_},
                 lattice_);
  target_mask_.release_fine();

  // Copy the high band from those places, and smooth the seams between them (Algorithm 2).
  const Grid& grid = detail_.grid();
  clear(detail_, detail_region_);
  lattice_.tiles().cover(grid.each_axis(stitching_->reach() + 1), grid.all_samples(),
                         detail_region_);
  stitching_->stitch(matched_patches(input), detail_, report, timer);

  source_scale_ = bands_.scale();
  keep_detail(input.target, report);
}

void DetailSynthesis::keep_detail(const FlowFrame& target, MethodReport& report) {
  last_target_velocity_ = target.velocity.clone();
  report.source_scale = source_scale_;
  report.active_cells = lattice_.tiles().cells_on();
  const glm::dvec3 terms =
      lattice_.terms() / static_cast<double>(std::max<std::int64_t>(report.active_cells, 1));
  report.figures[match_energy_name] = terms.x + terms.y + terms.z;
  for (int i = 0; i < 3; ++i) report.figures[match_term_names[i]] = terms[i];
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
  state.attachments.put(scale_name, source_scale_);
  lattice_.save_to(state);
}

void DetailSynthesis::restore(const MethodState& state, const FlowFrame* target) {
  // A frame that was made with patches of another size has no matches to go on from.
  std::optional<PatchLattice> saved = PatchLattice::saved_in(state, detail_.grid());
  const bool fits = saved && saved->tiles().tile_size() == options_.narrow_patch;
  lattice_ = fits ? std::move(*saved) : PatchLattice(detail_.grid(), options_.narrow_patch);
  clear(detail_, detail_region_);
  detail_region_ = state.velocity.region();
  state.velocity.unpack(detail_);
  state.attachments.get(scale_name, source_scale_);
  target_mask_.release_fine();  // A frame that was cancelled may still have it.
  last_target_velocity_ =
      target != nullptr ? target->velocity.clone() : FaceField(last_target_velocity_.grid());
}

TransferOptions transfer_options(const RunSettings& run) {
  TransferOptions options = run.options<TransferOptions>();
  if (options.match_speed == Toggle::automatic)
    options.match_speed = run.target.is_imported() ? Toggle::on : Toggle::off;
  return options;
}

std::vector<std::string> seam_optimisation_keys() {
  return {"transfer.gamma",       "transfer.seam_patch",      "transfer.seam_search_range",
          "transfer.seam_stride", "transfer.seam_iterations", "transfer.seam_tolerance"};
}

void check_patches_fit(const RunSettings& run) {
  using namespace std::string_view_literals;
  const Grid& source = run.source.grid;
  const TransferOptions& options = run.options<TransferOptions>();
  const auto [cells, key, value] = std::max(
      {std::tuple(options.narrow_patch, "narrow_patch"sv, options.narrow_patch),
       std::tuple(options.broad_patch * run.motion_factor(), "broad_patch"sv, options.broad_patch),
       std::tuple(options.seam_patch + 1, "seam_patch"sv, options.seam_patch)});
  if (cells <= source.shortest_side()) return;
  const std::string fault = fmt::format(
      "transfer.{} = {} needs {} fine cells a side, more than the source has (source.size is {})",
      key, value, cells, describe(source));
  if (run.source.is_imported()) throw InputError(fault);
  const Grid needed(source.dim(), glm::max(source.size(), source.each_axis(cells, 1)));
  const ivec3 sides = needed.size();
  throw SourceTooSmall(fmt::format("{}; source.size=[{}] would do", fault,
                                   fmt::join(&sides.x, &sides.x + needed.dim(), ",")),
                       needed);
}

}  // namespace billow
