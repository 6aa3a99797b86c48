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

struct Level {
  const PoissonMatrix& matrix;
  Field& b;
  Field& x;
};

double relax(const Level& level, const Field& from, float damping, Field& to) {
  return level.matrix.cells().fold<double>([&](const Span& row) {
    return level.matrix.relax(row, level.b, from, damping, &to[row.start]);
  });
}

void restrict_residual(const Level& fine, const Level& coarse) {
  const Grid& grid = fine.matrix.grid();
  const float share = 2 / faces_per_coarse_face(grid);
  coarse.matrix.cells().for_each([&](const Span& row) {
    RowBuffer<float> residual;
    const int length = std::min(2 * row.length, grid.size().x - 2 * row.start.x);
    residual[length] = 0;
    float* out = &coarse.b[row.start];
    std::fill_n(out, row.length, 0.0F);
    for_each_row(children(row.start, grid), [&](ivec3 start) {
      fine.matrix.residual({start, length}, fine.b, fine.x, residual.data());
      for (Index x = 0; x < row.length; ++x)
        out[x] += share * (residual[2 * x] + residual[2 * x + 1]);
    });
  });
}

void add_correction(const Level& coarse, const Level& fine) {
  fine.matrix.cells().for_each([&](const Span& row) {
    const float* correction = &coarse.x[row.start / 2];
    float* x = &fine.x[row.start];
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
  });
}

}  // namespace

Multigrid::Multigrid(const Grid& grid, ScratchPool pool, PoissonMatrix::Domain domain)
    : pool_(std::move(pool)) {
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

double Multigrid::cycle(std::deque<Vectors>& levels, std::size_t depth) const {
  const Level level{matrices_[depth], levels[depth].b, levels[depth].x};
  Field& halfway = levels[depth].halfway;
  const std::array<float, 2> damping = chebyshev_dampings(level.matrix.grid().dim());
  level.matrix.cells().for_each([&](const Span& row) {
    level.matrix.relax_from_zero(row, level.b, damping[0], &halfway[row.start]);
  });
  relax(level, halfway, damping[1], level.x);
  if (depth + 1 < levels.size()) {
    const Level coarser{matrices_[depth + 1], levels[depth + 1].b, levels[depth + 1].x};
    restrict_residual(level, coarser);
    cycle(levels, depth + 1);
    add_correction(coarser, level);
  }
  relax(level, level.x, damping[1], halfway);
  return relax(level, halfway, damping[0], level.x);
}

}  // namespace billow
