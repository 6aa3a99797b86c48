#include "solver/pressure.hpp"

#include <numeric>

#include "core/error.hpp"
#include "grid/calculus.hpp"
#include "solver/boundaries.hpp"

namespace billow {
namespace {

constexpr int most_iterations = 200;

}  // namespace

PressureSolver::PressureSolver(const Grid& grid, const OpenSides& open, const ScratchPool& pool,
                               PoissonMatrix::Domain domain)
    : open_(open), pool_(pool), multigrid_(grid, pool, domain), pressure_(grid) {
  pool.reserve(grid, scratch_fields);
  for (int axis = 0; axis < grid.dim(); ++axis) {
    if (open[axis][0] || open[axis][1]) sealed_ = false;
  }
}

int PressureSolver::project(FaceField& velocity, std::span<const Solid> solids, float tolerance,
                            const Field* divergence) {
  set_solids(solids);
  impose_boundaries(open_, solids, velocity);
  return solve(velocity, tolerance, divergence);
}

int PressureSolver::project_weighted(FaceField& velocity, const FaceField& weights,
                                     float tolerance) {
  for (Field& faces : multigrid_.matrix().weights()) faces = weights[faces.stagger()].clone();
  multigrid_.finish();
  solids_.reset();
  pressure_.fill(0);
  return solve(velocity, tolerance);
}

void PressureSolver::restrict_to(Region cells) {
  clear(pressure_, multigrid_.matrix().cells());
  multigrid_.restrict_to(std::move(cells), open_);
}

int PressureSolver::project_within(FaceField& velocity, const Region& faces, float tolerance) {
  faces.for_each([&](const Span& span) { multigrid_.matrix().close_walls(span, velocity); });
  return solve(velocity, tolerance);
}

int PressureSolver::solve(FaceField& velocity, float tolerance, const Field* divergence) {
  const PoissonMatrix& matrix = multigrid_.matrix();
  const Region& cells = matrix.cells();
  std::deque<Multigrid::Vectors> levels = multigrid_.take_vectors();
  Field& residual = levels.front().b;
  Scratch<Field> directions(pool_, matrix.grid(), cells);
  float max_residual = start_residual(velocity, divergence, residual);
  double rho = 0;  // This is r · z, the residual times the preconditioned residual.
  int iterations = 0;
  for (; max_residual > tolerance && iterations < most_iterations; ++iterations) {
    const double before = std::exchange(rho, multigrid_.cycle(levels));
    const auto beta = static_cast<float>(iterations == 0 ? 0 : rho / before);
    cells.for_each([&, beta](const Span& row) {
      const float* fresh = &levels.front().x[row.start];
      float* direction = &directions[row.start];
      for (int x = 0; x < row.length; ++x) direction[x] = fresh[x] + beta * direction[x];
    });
    const auto curvature = cells.fold<double>([&](const Span& row) {
      RowBuffer<float> product;
      return matrix.multiply(row, directions, product.data());
    });
    require_finite(curvature, "the pressure");
    if (curvature <= 0) break;  // Only rounding error is left.
    max_residual = take_step(directions, static_cast<float>(rho / curvature), residual);
  }
  require_finite(max_residual, "the velocity before projection");

  if (sealed_) remove_mean(pressure_);
  cells.for_each([&](const Span& row) { matrix.subtract_gradient(row, pressure_, velocity); });
  return iterations;
}

void PressureSolver::set_solids(std::span<const Solid> solids) {
  if (!solids_) {
    solids_.emplace();
  } else if (std::equal(solids.begin(), solids.end(), solids_->begin(), solids_->end())) {
    return;
  }
  solids_->assign(solids.begin(), solids.end());
  weigh_faces(open_, solids, multigrid_.matrix().weights());
  multigrid_.finish();
}

/// Calls `update(row, residual)` for each row, and returns the largest residual afterwards.
float PressureSolver::update_residual(Field& residual,
                                      FunctionRef<void(const Span&, float*)> update) {
  const Region& cells = multigrid_.matrix().cells();
  const auto of_row = [&](const Span& row) {
    update(row, &residual[row.start]);
    return peak(&residual[row.start], row.length);
  };
  const auto max_residual = cells.fold<float>(of_row, larger_peak);
  if (!sealed_) return max_residual;
  remove_mean(residual);
  return peak(residual, cells);
}

float PressureSolver::start_residual(const FaceField& velocity, const Field* divergence,
                                     Field& residuals) {
  return update_residual(residuals, [&](const Span& row, float* residual) {
    divergence_row(velocity, row, residual);
    for (int x = 0; x < row.length; ++x) residual[x] = -residual[x];
    for (int x = 0; divergence != nullptr && x < row.length; ++x)
      residual[x] += (&(*divergence)[row.start])[x];
    multigrid_.matrix().residual(row, residuals, pressure_, residual);
  });
}

float PressureSolver::take_step(const Field& directions, float length, Field& residuals) {
  // Working out A · direction again is quicker than storing it and fetching it back.
  return update_residual(residuals, [&, length](const Span& row, float* residual) {
    RowBuffer<float> change;
    multigrid_.matrix().multiply(row, directions, change.data());
    const float* direction = &directions[row.start];
    float* pressure = &pressure_[row.start];
    for (int x = 0; x < row.length; ++x) pressure[x] += length * direction[x];
    for (int x = 0; x < row.length; ++x) residual[x] -= length * change[x];
  });
}

void PressureSolver::remove_mean(Field& field) {
  const Region& cells = multigrid_.matrix().cells();
  const auto sum = cells.fold<double>([&](const Span& row) {
    return std::reduce(&field[row.start], &field[row.start] + row.length, 0.0);
  });
  const auto mean =
      static_cast<float>(sum / static_cast<double>(std::max<std::int64_t>(cells.cells(), 1)));
  cells.for_each([&, mean](const Span& row) {
    float* values = &field[row.start];
    for (int x = 0; x < row.length; ++x) values[x] -= mean;
  });
}

}  // namespace billow
