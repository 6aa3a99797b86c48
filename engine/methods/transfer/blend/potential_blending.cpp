#include "methods/transfer/blend/potential_blending.hpp"

#include "methods/patches/blend_patches.hpp"

namespace billow {
namespace {

/// The potential of one frame's high band, with the two values that decide the band split.
struct HighBandPotential final : SourceAnalysis {
  std::size_t bytes() const override { return potential.bytes(); }

  int factor = 0;
  float detail_scale = 0;
  Potential potential;
};

}  // namespace

PotentialSolver::PotentialSolver(const Grid& source, int factor)
    : bands_(source, factor), multigrid_(source) {
  for (Field& weights : multigrid_.matrix().weights()) weights.fill(1);
  if (!MemoryLedger::is_open()) multigrid_.finish();
}

void PotentialSolver::solve(const FlowFrame& source, float detail_scale, Potential& potential) {
  constexpr int cycles = 3;
  bands_.update(source, {.detail_scale = detail_scale});
  const PoissonMatrix& matrix = multigrid_.matrix();
  std::deque<Multigrid::Vectors> levels = multigrid_.take_vectors();
  Field& residual = levels.front().b;
  const Field& solution = levels.front().x;
  for (std::size_t k = 0; Field & psi : potential.components()) {
    const int a = axis_pairs[k].a;
    const int b = axis_pairs[k++].b;
    const Index step_a = psi.grid().strides()[a];
    const Index step_b = psi.grid().strides()[b];
    matrix.cells().for_each([&](const Span& row) {
      const float* u_a = &bands_.high()[a][row.start];
      const float* u_b = &bands_.high()[b][row.start];
      float* out = &residual[row.start];
      for (int x = 0; x < row.length; ++x)
        out[x] = (u_b[x] - u_b[x - step_a]) - (u_a[x] - u_a[x - step_b]);
      std::fill_n(&psi[row.start], row.length, 0.0F);
    });
    for (int cycle = 1; cycle <= cycles; ++cycle) {
      multigrid_.cycle(levels);
      matrix.cells().for_each([&](const Span& row) {
        const float* change = &solution[row.start];
        float* out = &psi[row.start];
        for (int x = 0; x < row.length; ++x) out[x] += change[x];
        if (cycle < cycles) matrix.residual(row, residual, solution, &residual[row.start]);
      });
    }
  }
}

PotentialBlending::PotentialBlending(const FineSmoke& smoke, const Grid& source, int factor,
                                     const TransferOptions& options)
    : smoke_(smoke), source_grid_(source), factor_(factor), options_(options) {
  smoke.pool().reserve(smoke.grid(), pair_count(source.dim()));
  // An estimate counts the solver, and the potential of one frame.
  if (MemoryLedger::is_open()) solver_.emplace(source, factor);
  MemoryLedger::expect(pair_count(source.dim()) * field_bytes(source));
}

int PotentialBlending::reach() const { return blend_overlap(options_); }

std::shared_ptr<const SourceAnalysis> PotentialBlending::analyse_source(
    const FlowFrame& source, const std::shared_ptr<const SourceAnalysis>& cached) {
  const auto* known = dynamic_cast<const HighBandPotential*>(cached.get());
  if (known != nullptr && known->factor == factor_ && known->detail_scale == options_.detail_scale)
    return cached;
  auto found = std::make_shared<HighBandPotential>();
  found->factor = factor_;
  found->detail_scale = options_.detail_scale;
  found->potential = Potential(source_grid_);
  if (!solver_) solver_.emplace(source_grid_, factor_);
  solver_->solve(source, options_.detail_scale, found->potential);
  return found;
}

void PotentialBlending::stitch(const MatchedPatches& patches, FaceField& detail,
                               MethodReport& /*report*/, StageTimer& timer) {
  timer.finish("search");
  const auto* source = dynamic_cast<const HighBandPotential*>(patches.analysis);
  if (source == nullptr) throw std::logic_error("seams=blend needs the source's potential");
  Scratch<Potential> blended(smoke_.pool(), smoke_.grid(), patches.region);
  blend_patches(patches.lattice, patches.search.prefiltered(source->potential.components()),
                SampleSite::edges, options_.strength * patches.source.scale(), reach(),
                patches.region, blended.components());
  smoke_.take_curl(patches.region, blended, detail);
  timer.finish("seam_solve");
}

}  // namespace billow
