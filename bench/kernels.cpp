// The hot kernels, on the fields of a developed plume. `bytes` is the least traffic a kernel needs,
// with each array read or written once a pass, and `flop` its arithmetic, both for each second.
#include <benchmark/benchmark.h>

#include "methods/patches/options.hpp"
#include "methods/patches/patch_distance.hpp"
#include "methods/patches/search.hpp"
#include "methods/transfer/seams/seam_smoothing.hpp"
#include "methods/transfer/transfer.hpp"
#include "pipeline/smoke/smoke_pipeline.hpp"
#include "preset/preset_file.hpp"
#include "solver/advection.hpp"
#include "solver/boundaries.hpp"
#include "solver/forces.hpp"
#include "solver/multigrid.hpp"
#include "solver/trace.hpp"

namespace billow {
namespace {

/// plume-3d-fine after 90 frames, computed once.
Transfer& plume() {
  static SmokePipeline pipeline(load_preset("plume-3d-fine"));
  while (pipeline.stats().frame < 90) pipeline.advance();
  return dynamic_cast<Transfer&>(pipeline.method());
}

void report(benchmark::State& state, double items, double bytes_each, double flop_each) {
  constexpr auto rate = benchmark::Counter::kIsIterationInvariantRate;
  if (bytes_each > 0) state.counters["bytes"] = {items * bytes_each, rate};
  state.counters["flop"] = {items * flop_each, rate};
}

double cells_of(const Grid& grid) { return static_cast<double>(grid.cells().volume()); }

void maccormack_velocity(benchmark::State& state) {
  const FaceField& velocity = plume().velocity();
  const Region samples(velocity.grid().all_samples());
  FaceField scratch(velocity.grid());
  FaceField to(velocity.grid());
  while (state.KeepRunning()) advect(velocity, velocity, samples, {}, scratch, to);
  // Five passes over three components. Each has three traces (29), two interpolations (21), a clamp
  // (16).
  report(state, cells_of(velocity.grid()), 5 * 3 * 4, 3 * (3 * 29 + 2 * 21 + 16));
}

void trace_and_carry_velocity(benchmark::State& state) {
  const FaceField& velocity = plume().velocity();
  const Region samples(velocity.grid().all_samples());
  const ScratchPool pool;
  pool.reserve(velocity.grid(), velocity.dim() + Trace::fields_to_carry);
  FaceField to(velocity.grid());
  while (state.KeepRunning()) {
    const Trace trace(velocity, 1, samples, pool);
    for (const Field& faces : velocity) trace.carry(faces, samples, {}, to[faces.stagger()]);
  }
  // The trace reads three fields and writes three, with a path (6) and three lookups (50). For each
  // component a lookup with its range (70) touches seven fields, and so does the sharpening (40).
  report(state, cells_of(velocity.grid()), (6 + 3 * 14) * 4, 6 + 3 * 50 + 3 * (70 + 40));
}

void confinement(benchmark::State& state) {
  const Grid& grid = plume().density().grid();
  const Region samples(grid.all_samples());
  FaceField velocity(grid);
  advect(plume().velocity(), plume().velocity(), samples, {.scheme = Advection::semi_lagrangian},
         velocity, velocity);
  const ScratchPool pool;
  pool.reserve(grid, grid.dim() + 1);
  while (state.KeepRunning()) confine_vorticity(1e-6F, samples, velocity, pool, velocity);
  report(state, cells_of(grid), (7 + 7 + 9) * 4, 31 + 26 + 9);
}

void multigrid_cycle(benchmark::State& state) {
  const Grid& grid = plume().density().grid();
  Multigrid multigrid(grid);
  weigh_faces(Scene{}.open, {}, multigrid.matrix().weights());
  multigrid.finish();
  std::deque<Multigrid::Vectors> levels = multigrid.take_vectors();
  for_each_cell(grid.cells(), [&](ivec3 cell) { levels.front().b[cell] = 1; });
  while (state.KeepRunning()) multigrid.cycle(levels);
  // Three smoothing steps, a start from zero, a residual and a correction; a seventh more below.
  report(state, cells_of(grid) * 8 / 7, (3 * 3 + 2 + 2 + 2) * 4, 3 * 14 + 2 + 10 + 1);
}

void narrow_patch_distance(benchmark::State& state) {
  const Field& high = plume().synthesis().bands().high()[1];
  const Box offsets = box_at(ivec3(40)).grown(ivec3(4));
  while (state.KeepRunning()) {
    parallel_for(64, 1, [&](int) {
      for_each_cell(offsets, [&](ivec3 corner) {
        benchmark::DoNotOptimize(
            patch_distance({high, ivec3(20)}, {high, corner}, ivec3(17), 5, no_limit));
      });
    });
  }
  report(state, 64.0 * static_cast<double>(offsets.volume()), 0, 58 * 17 * 3);
}

/// The plume's patches as copied, ready for the seam stage.
struct SeamStage {
  SeamStage() {
    lattice.tiles().cover(ivec3(4), grid.all_samples(), region);
    copy();
    seams.update(lattice.tiles(), options.seam_width, ObstacleMask(), open, region);
    const Region source_cells(high.grid().cells());
    compute_vorticity(high, source_cells, source);
    const Rounding rounding = round_vorticity(source, 375, rounded_source);
    compute_vorticity(detail, region, rounding, rounded_detail);
    patches.place(seams, lattice, region, options);
  }

  void copy() {
    clear(detail, region);
    lattice.copy(high, open, region, detail);
  }

  const PatchLattice& lattice = plume().synthesis().lattice();
  const FaceField& high = plume().synthesis().bands().high();
  Grid grid = lattice.tiles().grid();
  TransferOptions options;
  OpenSides open = Scene{}.open;
  Region region;
  FaceField detail{grid};
  FaceField work{grid};
  SeamRegion seams{grid};
  Vorticity source{high.grid()};
  RoundedVorticity rounded_source{high.grid()};
  RoundedVorticity rounded_detail{grid};
  BoundaryPatches patches;
};

void seam_search(benchmark::State& state) {
  SeamStage stage;
  const BoundaryPatches placed = stage.patches;
  while (state.KeepRunning()) {
    stage.patches = placed;
    stage.patches.search(stage.rounded_detail, stage.rounded_source);
  }
  report(state, static_cast<double>(placed.entries().size()), 0, 79 * 13 * 15 * 3);
}

void seam_solve(benchmark::State& state) {
  SeamStage stage;
  stage.patches.search(stage.rounded_detail, stage.rounded_source);
  SeamSystem system;
  int iterations = 0;
  while (state.KeepRunning()) {
    state.PauseTiming();
    stage.copy();
    stage.patches.vote(stage.detail, stage.source, stage.region, stage.work);
    state.ResumeTiming();
    iterations = system
                     .solve(stage.seams.blocks(), stage.options.gamma, stage.options.seam_tolerance,
                            stage.region, stage.work, stage.detail)
                     .iterations;
  }
  const auto values = static_cast<double>(stage.seams.blocks().size()) * 3 * SeamBlock::width;
  report(state, values * iterations, 9 * 4, 29);
}

#define KERNEL(name) BENCHMARK(name)->UseRealTime()->Unit(benchmark::kMillisecond)
KERNEL(maccormack_velocity);
KERNEL(trace_and_carry_velocity);
KERNEL(confinement);
KERNEL(multigrid_cycle);
KERNEL(narrow_patch_distance);
KERNEL(seam_search);
KERNEL(seam_solve);

}  // namespace
}  // namespace billow
