#pragma once

#include <vector>

#include "solver/poisson.hpp"

namespace billow {

/// One multigrid V-cycle, as a preconditioner for conjugate gradients (McAdams et al. 2010).
///
/// A coarse cell is the union of its fine cells and a coarse face's weight is the mean of theirs,
/// so obstacles and odd sizes need no special cases. The smoother is two Jacobi steps with
/// Chebyshev's damping; it is symmetric, as CG needs, and the same on any number of threads.
class Multigrid {
 public:
  explicit Multigrid(const Grid& grid);

  /// Call `finish` after changing its weights.
  PoissonMatrix& matrix() { return levels_.front().matrix; }
  void finish();
  /// Works as `PoissonMatrix::restrict_to` does. A coarse cell is kept if any of its fine cells is.
  void restrict_to(Region cells, const OpenSides& open);

  /// The three vectors on the finest grid.
  std::vector<Field*> finest_vectors() {
    Level& finest = levels_.front();
    return {&finest.b, &finest.x, &finest.halfway};
  }

  /// The right-hand side for `cycle`, which does not change it.
  Field& input() { return levels_.front().b; }
  /// Sets `output` to roughly A⁻¹ `input`, and returns the dot product of the two.
  double cycle() { return cycle(0); }
  const Field& output() const { return levels_.front().x; }

 private:
  struct Level {
    explicit Level(const Grid& grid) : matrix(grid), b(grid), x(grid), halfway(grid) {}
    PoissonMatrix matrix;
    Field b;
    Field x;
    Field halfway;
  };

  double cycle(std::size_t depth);
  static double relax(const Level& level, const Field& from, float damping, Field& to);
  static void restrict_residual(const Level& fine, Level& coarse);
  static void add_correction(const Level& coarse, Level& fine);

  std::vector<Level> levels_;
};

}  // namespace billow
