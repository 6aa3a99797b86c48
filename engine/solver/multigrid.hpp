#pragma once

#include <deque>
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
  /// The vectors of one level.
  struct Vectors {
    Vectors(const ScratchPool& pool, const PoissonMatrix& matrix)
        : b(pool, matrix.grid(), matrix.cells()),
          x(pool, matrix.grid(), matrix.cells()),
          halfway(pool, matrix.grid(), matrix.cells()) {}

    static constexpr int count = 3;
    Scratch<Field> b;
    Scratch<Field> x;
    Scratch<Field> halfway;
  };

  explicit Multigrid(const Grid& grid, ScratchPool pool = {},
                     PoissonMatrix::Domain domain = PoissonMatrix::Domain::whole);

  /// Call `finish` after changing its weights.
  PoissonMatrix& matrix() { return matrices_.front(); }
  void finish();
  /// Works as `PoissonMatrix::restrict_to` does. A coarse cell is kept if any of its fine cells is.
  void restrict_to(Region cells, const OpenSides& open);

  /// Takes the vectors for a solve, with the finest level's first.
  std::deque<Vectors> take_vectors() const;
  /// Sets the finest x to roughly A⁻¹ b, and returns the dot product of the two. b stays as it is.
  double cycle(std::deque<Vectors>& levels) const;
  /// These two do the same, for a caller that has each row of b at hand anyway.
  void begin_cycle(const Span& row, Vectors& finest) const { begin_cycle(row, finest, 0); }
  double finish_cycle(std::deque<Vectors>& levels) const { return finish_cycle(levels, 0); }

 private:
  void begin_cycle(const Span& row, Vectors& vectors, std::size_t depth) const;
  double finish_cycle(std::deque<Vectors>& levels, std::size_t depth) const;

  std::array<float, 2> dampings_;
  ScratchPool pool_;
  std::vector<PoissonMatrix> matrices_;
};

}  // namespace billow
