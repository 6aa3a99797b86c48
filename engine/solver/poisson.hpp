#pragma once

#include <vector>

#include "grid/scratch.hpp"
#include "solver/scene.hpp"

namespace billow {

/// The matrix of the pressure equation on one grid: (A p)(cell) is the sum, over the cell's faces,
/// of the face's weight times (p here − p beyond). Pressure is zero in the ghosts.
///
/// The kernels work on one span of `cells()` each, so that callers can chain them while it is in
/// cache.
class PoissonMatrix {
 public:
  struct Row {
    /// The index of this row's coefficients. Consecutive rows that are alike share the first one's,
    /// which then stay in cache.
    Index coefficients = 0;
    bool unweighted = true;  ///< Every face towards another cell has weight 1.
  };

  /// A matrix on the whole grid has weights. One that is restricted to some cells has none.
  enum class Domain : std::uint8_t { whole, restricted };

  explicit PoissonMatrix(const Grid& grid, Domain domain = Domain::whole);

  const Grid& grid() const { return diagonal_.grid(); }
  const Region& cells() const { return cells_; }

  /// Call `finish` after changing the weights.
  FaceField& weights() { return weights_; }
  const FaceField& weights() const { return weights_; }
  void finish();
  /// From now on a restricted matrix has `cells`, which walls enclose except at the open sides of
  /// the grid. All its other faces have the weight 1, and vectors must be zero outside it.
  void restrict_to(Region cells, const OpenSides& open, const ScratchPool& pool);

  bool is_restricted() const { return is_restricted_; }

  const Field& diagonal() const { return diagonal_; }
  bool is_unweighted(ivec3 row) const {
    return is_restricted_ || rows_[grid().row_of(row)].unweighted;
  }
  Index coefficients(ivec3 cell) const {
    return is_restricted_ ? grid().index(cell) : rows_[grid().row_of(cell)].coefficients + cell.x;
  }

  /// Sets out = z + `kept` d, which is the next direction of conjugate gradients, and returns
  /// out · A out.
  float turn(const Span& span, const Field& z, float kept, const Field& d, float* out) const;
  /// Adds `length` d to x, and takes `length` A d from the residual. Returns its largest magnitude.
  float step(const Span& span, const Field& d, float length, float* x, float* residual) const;
  /// Sets out = b − A x. The span may also have cells that the matrix lacks; those get 0.
  void residual(const Span& span, const Field& b, const Field& x, float* out) const;
  /// Writes `share` times the sum of b − A x over each cell of a span on the next coarser grid.
  void restrict_residual(const Span& coarse, const Field& b, const Field& x, float share,
                         float* out) const;
  /// One damped Jacobi step: out = x + damping (b − A x) / diagonal.
  void relax(const Span& span, const Field& b, const Field& x, float damping, float* out) const;
  /// The same, and it returns b · out.
  float relax_and_dot(const Span& span, const Field& b, const Field& x, float damping,
                      float* out) const;
  /// Takes one damped Jacobi step from x = 0.
  void relax_from_zero(const Span& span, const Field& b, float damping, float* out) const;
  /// Subtracts the weighted pressure gradient from the faces of the span's cells.
  void subtract_gradient(const Span& span, const Field& pressure, FaceField& velocity) const;

  /// Zeroes the faces of `span` that are walls of a restricted matrix.
  void close_walls(const Span& span, FaceField& velocity) const;

 private:
  void count_neighbours(const ScratchPool& pool);

  bool is_restricted_;
  Region cells_;
  FaceField weights_;
  Field diagonal_;
  std::vector<Row> rows_;  ///< A restricted matrix needs none.
};

}  // namespace billow
