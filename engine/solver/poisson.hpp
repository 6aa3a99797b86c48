#pragma once

#include <vector>

#include "grid/field.hpp"
#include "grid/region.hpp"

namespace billow {

/// The matrix of the pressure equation on one grid: (A p)(cell) is the sum, over the cell's faces,
/// of the face's weight times (p here − p beyond). Pressure is zero in the ghosts.
///
/// The kernels work on one whole row each, so that callers can chain them while it is in cache.
class PoissonMatrix {
 public:
  struct Row {
    /// The index of this row's coefficients. Consecutive rows that are alike share the first one's,
    /// which then stay in cache.
    Index coefficients = 0;
    bool unweighted = true;  ///< Every face towards another cell has weight 1.
  };

  explicit PoissonMatrix(const Grid& grid);

  const Grid& grid() const { return diagonal_.grid(); }
  const Region& cells() const { return cells_; }

  /// Call `finish` after changing the weights.
  FaceField& weights() { return weights_; }
  const FaceField& weights() const { return weights_; }
  void finish();

  const Field& diagonal() const { return diagonal_; }
  const Row& row(ivec3 start) const { return rows_[grid().row_of(start)]; }

  /// Sets out = A x, and returns x · out.
  float multiply(ivec3 start, const Field& x, float* out) const;
  /// Sets out = b − A x.
  void residual(ivec3 start, const Field& b, const Field& x, float* out) const;
  /// One damped Jacobi step: out = x + damping (b − A x) / diagonal. Returns b · out.
  float relax(ivec3 start, const Field& b, const Field& x, float damping, float* out) const;
  /// Takes one damped Jacobi step from x = 0.
  void relax_from_zero(ivec3 start, const Field& b, float damping, float* out) const;
  /// Subtracts the weighted pressure gradient from the faces of the row's cells.
  void subtract_gradient(ivec3 start, const Field& pressure, FaceField& velocity) const;

 private:
  Region cells_;
  FaceField weights_;
  Field diagonal_;
  std::vector<Row> rows_;
};

}  // namespace billow
