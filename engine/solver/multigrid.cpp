#include "solver/multigrid.hpp"

#include <numbers>
#include <utility>

namespace billow {
namespace {

/// Returns the two Jacobi weights that best damp the error too fine for the next grid. The
/// eigenvalues of that error, under Jacobi scaling, lie between 1 / dim and 2.
std::array<float, 2> chebyshev_dampings(int dim) {
  const float lowest = 1 / static_cast<float>(dim);
  const float middle = (2 + lowest) / 2;
  const float spread = (2 - lowest) / 2 / std::numbers::sqrt2_v<float>;
  return {1 / (middle + spread), 1 / (middle - spread)};
}

/// The fine cells of a coarse cell.
Box children(ivec3 cell, const Grid& fine) {
  return Box{cell * 2, cell * 2 + 2}.clipped(fine.cells());
}

float faces_per_coarse_face(const Grid& grid) { return static_cast<float>(1 << (grid.dim() - 1)); }

void coarsen_weights(const Field& fine, Field& coarse) {
  const int axis = fine.stagger();
  const ivec3 size = coarse.samples().size();
  const float share = 1 / faces_per_coarse_face(fine.grid());
  constexpr int rows_per_task = 64;
  parallel_for(size.y * size.z, rows_per_task, [&](int row) {
    for (ivec3 face(0, row % size.y, row / size.y); face.x < size.x; ++face.x) {
      Box faces = children(face, fine.grid());
      faces.lo[axis] = std::min(2 * face[axis], fine.grid().size()[axis]);
      faces.hi[axis] = faces.lo[axis] + 1;
      float sum = 0;
      for_each_cell(faces, [&](ivec3 p) { sum += fine[p]; });
      coarse[face] = share * sum;
    }
  });
}

void add_correction(const Field& coarse, const Span& row, Field& fine) {
  const float* correction = &coarse[row.start / 2];
  float* x = &fine[row.start];
  int length = row.length;
  if (row.start.x % 2 != 0) {
    *x++ += *correction++;
    --length;
  }
  for (Index i = 0; i < length / 2; ++i) {
    const float both = correction[i];
    x[2 * i] += both;
    x[2 * i + 1] += both;
  }
  if (length % 2 != 0) x[length - 1] += correction[length / 2];
}

}  // namespace

Multigrid::Multigrid(const Grid& grid, ScratchPool pool, PoissonMatrix::Domain domain)
    : dampings_(chebyshev_dampings(grid.dim())), pool_(std::move(pool)) {
  matrices_.emplace_back(grid, domain);
  for (ivec3 size = grid.size(); std::max({size.x, size.y, size.z}) > 2;) {
    size = (size + 1) / 2;
    matrices_.emplace_back(Grid(grid.dim(), size), domain);
  }
  for (const PoissonMatrix& each : matrices_) pool_.reserve(each.grid(), Vectors::count);
}

void Multigrid::finish() {
  matrix().finish();
  for (std::size_t depth = 1; depth < matrices_.size(); ++depth) {
    for (Field& weights : matrices_[depth].weights())
      coarsen_weights(matrices_[depth - 1].weights()[weights.stagger()], weights);
    matrices_[depth].finish();
  }
}

void Multigrid::restrict_to(Region cells, const OpenSides& open) {
  for (PoissonMatrix& each : matrices_) {
    Region parents = coarsened(cells, 2);
    each.restrict_to(std::exchange(cells, std::move(parents)), open, pool_);
  }
}

std::deque<Multigrid::Vectors> Multigrid::take_vectors() const {
  std::deque<Vectors> levels;
  for (const PoissonMatrix& each : matrices_) levels.emplace_back(pool_, each);
  return levels;
}

double Multigrid::cycle(std::deque<Vectors>& levels) const {
  matrices_.front().cells().for_each([&](const Span& row) { begin_cycle(row, levels.front()); });
  return finish_cycle(levels);
}

void Multigrid::begin_cycle(const Span& row, Vectors& vectors, std::size_t depth) const {
  matrices_[depth].relax_from_zero(row, vectors.b, dampings_[0], &vectors.halfway[row.start]);
}

double Multigrid::finish_cycle(std::deque<Vectors>& levels, std::size_t depth) const {
  const PoissonMatrix& matrix = matrices_[depth];
  Vectors& own = levels[depth];
  const auto relax = [&](const Field& from, float damping, Field& to) {
    matrix.cells().for_each(
        [&](const Span& row) { matrix.relax(row, own.b, from, damping, &to[row.start]); });
  };
  relax(own.halfway, dampings_[1], own.x);
  if (depth + 1 < levels.size()) {
    Vectors& coarser = levels[depth + 1];
    const float share = 2 / faces_per_coarse_face(matrix.grid());
    matrices_[depth + 1].cells().for_each([&](const Span& row) {
      matrix.restrict_residual(row, own.b, own.x, share, &coarser.b[row.start]);
      begin_cycle(row, coarser, depth + 1);
    });
    finish_cycle(levels, depth + 1);
    matrix.cells().for_each([&](const Span& row) { add_correction(coarser.x, row, own.x); });
  }
  relax(own.x, dampings_[1], own.halfway);
  return matrix.cells().fold<double>([&](const Span& row) {
    return matrix.relax_and_dot(row, own.b, own.halfway, dampings_[0], &own.x[row.start]);
  });
}

}  // namespace billow
