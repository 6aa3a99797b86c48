#include "methods/transfer/blend/source_potential.hpp"

namespace billow {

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

}  // namespace billow
