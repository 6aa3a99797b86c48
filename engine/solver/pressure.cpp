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
    : open_(open), pool_(pool), multigrid_(grid, pool, domain) {
  const bool is_restricted = domain == PoissonMatrix::Domain::restricted;
  if (!is_restricted) pressure_ = Field(grid);
  pool.reserve(grid, scratch_fields + (is_restricted ? 1 : 0));
  for (int axis = 0; axis < grid.dim(); ++axis) {
    if (open[axis][0] || open[axis][1]) sealed_ = false;
  }
}

int PressureSolver::project(FaceField& velocity, std::span<const Solid> solids, float tolerance,
                            const Field* divergence) {
  set_solids(solids);
  impose_boundaries(open_, solids, velocity);
  return solve(velocity, tolerance, pressure_, divergence);
}

int PressureSolver::project_weighted(FaceField& velocity, const FaceField& weights,
                                     float tolerance) {
  for (Field& faces : multigrid_.matrix().weights()) faces = weights[faces.stagger()].clone();
  multigrid_.finish();
  solids_.reset();
  pressure_.fill(0);
  return solve(velocity, tolerance, pressure_);
}

void PressureSolver::restrict_to(Region cells) { multigrid_.restrict_to(std::move(cells), open_); }

int PressureSolver::project_within(FaceField& velocity, const Region& faces, float tolerance) {
  faces.for_each([&](const Span& span) { multigrid_.matrix().close_walls(span, velocity); });
  const PoissonMatrix& matrix = multigrid_.matrix();
  Scratch<Field> pressure(pool_, matrix.grid(), matrix.cells());
  clear(pressure, matrix.cells());
  return solve(velocity, tolerance, pressure);
}

int PressureSolver::solve(FaceField& velocity, float tolerance, Field& pressure,
                          const Field* divergence) {
  const PoissonMatrix& matrix = multigrid_.matrix();
  const Region& cells = matrix.cells();
  std::deque<Multigrid::Vectors> levels = multigrid_.take_vectors();
  Multigrid::Vectors& finest = levels.front();
  Scratch<Field> directions(pool_, matrix.grid(), cells);

  float max_residual = update_residual(finest, [&](const Span& row, float* residual) {
    divergence_row(velocity, row, residual);
    for (int x = 0; x < row.length; ++x) residual[x] = -residual[x];
    for (int x = 0; divergence != nullptr && x < row.length; ++x)
      residual[x] += (&(*divergence)[row.start])[x];
    if (!matrix.is_restricted()) matrix.residual(row, finest.b, pressure, residual);
    return peak(residual, row.length);
  });
  double rho = 0;  // This is r · z, the residual times the preconditioned residual.
  int iterations = 0;
  for (; max_residual > tolerance && iterations < most_iterations; ++iterations) {
    const double before = std::exchange(rho, multigrid_.finish_cycle(levels));
    const auto beta = static_cast<float>(iterations == 0 ? 0 : rho / before);
    // The new direction is written beside the old one, whose neighbours are still to be read.
    const Field& last = iterations == 0 ? finest.x : directions;
    const auto curvature = cells.fold<double>([&](const Span& row) {
      return matrix.turn(row, finest.x, beta, last, &finest.halfway[row.start]);
    });
    std::swap<Field>(directions, finest.halfway);
    require_finite(curvature, "the pressure");
    if (curvature <= 0) break;  // Only rounding error is left.
    max_residual = update_residual(finest, [&, length = static_cast<float>(rho / curvature)](
                                               const Span& row, float* residual) {
      return matrix.step(row, directions, length, &pressure[row.start], residual);
    });
  }
  require_finite(max_residual, "the velocity before projection");
  if (sealed_) remove_mean(pressure);
  cells.for_each([&](const Span& row) { matrix.subtract_gradient(row, pressure, velocity); });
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

/// `update(row, residual)` changes each row, and returns its largest magnitude. This returns the
/// largest of all. It also begins the next cycle, while each row is in the cache.
float PressureSolver::update_residual(Multigrid::Vectors& finest,
                                      FunctionRef<float(const Span&, float*)> update) {
  const Region& cells = multigrid_.matrix().cells();
  const auto of_row = [&](const Span& row) {
    const float largest = update(row, &finest.b[row.start]);
    if (!sealed_) multigrid_.begin_cycle(row, finest);
    return largest;
  };
  const auto max_residual = cells.fold<float>(of_row, larger_peak);
  if (!sealed_) return max_residual;
  remove_mean(finest.b);
  cells.for_each([&](const Span& row) { multigrid_.begin_cycle(row, finest); });
  return peak(finest.b, cells);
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
