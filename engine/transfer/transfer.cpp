#include "transfer/transfer.hpp"

#include "grid/calculus.hpp"
#include "grid/downsample.hpp"
#include "solver/advection.hpp"
#include "transfer/blend.hpp"
#include "transfer/moving_matcher.hpp"
#include "transfer/search.hpp"
#include "transfer/turned_source.hpp"

namespace billow {
namespace {

enum TimedStage : std::uint8_t { split, search, seam_search, seam_solve, smoke };
constexpr std::array stage_names{"split", "search", "seam_search", "seam_solve", "smoke"};

}  // namespace

Transfer::Transfer(const Grid& coarse, int factor, const Scene& scene, const Grid& source,
                   const TransferOptions& options)
    : factor_(factor),
      options_(options),
      carrier_(coarse, factor, scene),
      bands_(source, factor),
      mask_(coarse, coarse.refined(factor), factor),
      lattice_(coarse.refined(factor), options.narrow_patch),
      target_velocity_(coarse.refined(factor)),
      detail_(coarse.refined(factor)),
      source_cells_(source.cells()),
      source_vorticity_(source),
      rounded_source_(source),
      rounded_detail_(coarse.refined(factor)),
      seams_(coarse.refined(factor)) {}

void Transfer::retune(const TransferOptions& options) {
  if (options.narrow_patch != options_.narrow_patch) {
    lattice_ = PatchLattice(detail_.grid(), options.narrow_patch);
  }
  options_ = options;
}

void Transfer::advance(const FlowFrame& target, const FlowFrame* source) {
  stopwatch_.lap_ms();
  report_.seam_energy.clear();
  report_.stages.clear();
  for (const char* name : stage_names) report_.stages.push_back({name, 0});

  bands_.update(*source, options_,
                speed_in_smoke(target.density, target.velocity, options_.mask_threshold));
  report_.source_scale = bands_.scale();
  finish_stage(TimedStage::split);

  if (!options_.align) advect_detail();
  carrier_.begin_frame(target);
  find_smoke(target);
  match_patches(target);
  if (options_.seams == Seams::blend) {
    finish_stage(TimedStage::search);
    blend_potential(source->potential);
    finish_stage(TimedStage::seam_solve);
  } else {
    copy_patches();
    finish_stage(TimedStage::search);
    if (options_.seams == Seams::optimize) smooth_seams();
    carrier_.weighting().apply(around_, detail_);
  }

  carrier_.carry(&detail_, peak(detail_, around_));
  finish_stage(TimedStage::smoke);
}

MethodState Transfer::save() const {
  return {carrier_.smoke().save(),
          {detail_, around_},
          false,
          options_.narrow_patch,
          lattice_.matches()};
}

void Transfer::restore(const MethodState& state, const FlowFrame* target) {
  carrier_.restore(state.density, target);
  lattice_ = PatchLattice::restored(detail_.grid(), options_.narrow_patch, state);
  clear(detail_, around_);
  around_ = state.velocity.region();
  state.velocity.unpack(detail_);
  if (target != nullptr) upsample_target();
}

/// Û_h: the last frame's detail, moved by the last frame's U_t.
void Transfer::advect_detail() {
  FaceField& advected = carrier_.scratch();
  lattice_.compared_rows(options_, region_);
  advect(detail_, target_velocity_, region_, {.scheme = Advection::semi_lagrangian}, advected,
         advected);
}

/// The paper searches only inside the target's mask. The fine smoke drifts out of that, and detail
/// fades across the band at the outermost patches' borders, so both count here as well.
void Transfer::find_smoke(const FlowFrame& target) {
  const Smoke& smoke = carrier_.smoke();
  const int band = (options_.seam_width + 1) / 2;
  mask_.update(target.density, options_.mask_threshold);
  TileMap& tiles = lattice_.tiles();
  tiles.turn_all_off();
  tiles.turn_on_above(mask_.fine(), 0, mask_.region());
  tiles.turn_on_above(smoke.density(), options_.mask_threshold, smoke.region(), band);

  if (!options_.align) upsample_target();
  report_.active_cells = tiles.cells_on();
}

void Transfer::match_patches(const FlowFrame& target) {
  if (options_.align) {
    const MovingMatcher matcher(target, mask_.coarse(), detail_, bands_, factor_, options_);
    lattice_.match_by([&](const Box& patch, const std::optional<PatchMatch>& last) {
      return matcher.match(patch, last);
    });
  } else {
    const TargetFields fields{target.velocity, mask_.coarse(), target_velocity_, mask_.fine(),
                              carrier_.scratch()};
    lattice_.match(Matcher(fields, bands_, factor_, options_));
  }
  double energy = 0;
  for (const std::optional<PatchMatch>& match : lattice_.matches())
    energy += match ? match->energy() : 0;
  report_.match_energy =
      energy / static_cast<double>(std::max<std::int64_t>(report_.active_cells, 1));

  const Grid& grid = detail_.grid();
  const int reach = options_.seams == Seams::blend
                        ? blend_overlap(options_)
                        : std::max((options_.seam_width + 1) / 2, options_.seam_patch / 2) + 1;
  clear(detail_, around_);
  lattice_.tiles().cover(grid.each_axis(reach + 1), grid.all_samples(), around_);
}

std::span<const Field> Transfer::readable(std::span<const Field> fields) {
  if (!options_.align) return fields;
  sharpened_.clear();
  // On average, linear interpolation blurs with a variance of a sixth of a cell squared.
  for (const Field& field : fields) smooth(sharpened_.emplace_back(field.clone()), -1.0F / 3);
  return sharpened_;
}

void Transfer::blend_potential(std::span<const Field> source) {
  if (source.empty()) throw std::logic_error("seams=blend needs the source's potential");
  if (potential_.components().empty()) potential_ = Potential(detail_.grid());
  potential_.clear(blended_);
  blended_ = around_;
  blend_patches(lattice_, readable(source), options_.strength * bands_.scale(),
                blend_overlap(options_), around_, potential_);
  carrier_.take_curl(around_, potential_, detail_);
}

void Transfer::upsample_target() {
  const Grid& grid = detail_.grid();
  lattice_.tiles().cover(grid.each_axis(1), grid.all_samples(), region_);
  carrier_.target_velocity().write(region_, target_velocity_);
}

void Transfer::copy_patches() {
  lattice_.copy(readable(bands_.high()), carrier_.scene().open, around_, detail_);
  carrier_.blockage().cut_out(around_, detail_);
}

void Transfer::smooth_seams() {
  if (options_.align) {
    const TurnedSource turned(lattice_, readable(vorticity_fields(bands_.high())), options_);
    RoundedVorticity rounded(turned.grid());
    optimize_seams(turned.lattice(), turned.vorticity(), rounded, [] {});
  } else {
    optimize_seams(lattice_, source_vorticity_, rounded_source_,
                   [&] { compute_vorticity(bands_.high(), source_cells_, source_vorticity_); });
  }
}

/// Algorithm 2.
void Transfer::optimize_seams(const PatchLattice& lattice, const Vorticity& source,
                              RoundedVorticity& rounded, FunctionRef<void()> fill_source) {
  FaceField& misfit = carrier_.scratch();
  Rounding rounding;
  const auto lay_out_seams = [&] {
    seams_.update(lattice.tiles(), options_.seam_width, carrier_.blockage(), carrier_.scene().open,
                  around_);
    boundary_patches_.place(seams_, lattice, around_, options_);
  };
  const auto prepare_source = [&] {
    fill_source();
    const Box patch = box_around(ivec3(0), options_.seam_patch, detail_.grid());
    rounding = round_vorticity(source, patch.volume() * source.components(), rounded);
  };
  run_tasks(2, [&](int task) {
    task == 0 ? lay_out_seams() : prepare_source();
  });  // The first is mostly serial.

  for (int iteration = 0; iteration < options_.seam_iterations; ++iteration) {
    compute_vorticity(detail_, around_, rounding, rounded_detail_);
    boundary_patches_.search(rounded_detail_, rounded);
    const double energy = boundary_patches_.vote(detail_, source, around_, misfit) +
                          options_.gamma * squared_divergence(detail_, around_);
    if (iteration == 0) report_.seam_energy.push_back(energy);
    finish_stage(TimedStage::seam_search);

    const SeamSystem::Outcome outcome = seam_system_.solve(
        seams_.blocks(), options_.gamma, options_.seam_tolerance, around_, misfit, detail_);
    report_.seam_energy.push_back(std::max(energy - outcome.energy_drop, 0.0));
    finish_stage(TimedStage::seam_solve);
  }
}

void Transfer::finish_stage(std::size_t stage) { report_.stages[stage].ms += stopwatch_.lap_ms(); }

double Transfer::bytes_needed(const Grid& fine, const Grid& source,
                              const TransferOptions& options) {
  const int dim = fine.dim();
  const double patch_entry = 6 / std::pow(options.seam_stride, dim);
  const double fine_fields = 2 * dim + pair_count(dim) / 2.0 + 1.25;
  const double seam_values = options.seams == Seams::optimize
                                 ? 3 * dim + patch_entry
                                 : (options.seams == Seams::blend ? 4 * pair_count(dim) : 0);
  // The packed seams grow with the smoke, which seldom fills a quarter of the grid.
  const double values = (fine_fields + seam_values / 4) * static_cast<double>(fine.storage()) +
                        (1.5 * pair_count(dim) + (options.align ? dim + pair_count(dim) + 1 : 0)) *
                            static_cast<double>(source.storage());
  // Whole patches cover more than the smoke does: about half of the grid, late in a plume.
  const double pieces =
      options.align && options.seams == Seams::optimize
          ? static_cast<double>(fine.cells().volume()) / 2 / std::pow(options.narrow_patch, dim)
          : 0;
  return values * sizeof(float) + pieces * TurnedSource::bytes_per_piece(fine, options) +
         Carrier::bytes_needed(fine) + SourceBands::bytes_needed(source);
}

}  // namespace billow
