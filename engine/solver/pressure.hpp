#pragma once

#include <optional>
#include <span>
#include <vector>

#include "solver/multigrid.hpp"
#include "solver/solid.hpp"

namespace billow {

/// Makes a velocity divergence-free, by multigrid-preconditioned conjugate gradients. Each solve
/// starts from the pressure of the one before.
class PressureSolver {
 public:
  PressureSolver(const Grid& grid, const OpenSides& open);

  /// Leaves no cell with a divergence above `tolerance`, unless rounding prevents it, as where a
  /// solid compresses sealed air. Returns the iterations that took. With `divergence`, each cell
  /// gets that instead of none.
  int project(FaceField& velocity, std::span<const Solid> solids, float tolerance,
              const Field* divergence = nullptr);

  /// Projects from a pressure of zero, changing each face in proportion to its weight. Returns the
  /// number of iterations.
  int project_weighted(FaceField& velocity, const FaceField& weights, float tolerance);

  /// From now on it only works on `cells`, which walls enclose except at the open sides of the
  /// grid. The pressure starts again from zero.
  void restrict_to(Region cells);
  /// Stops the flow through those walls, on `faces`, and projects. Returns the iterations.
  int project_within(FaceField& velocity, const Region& faces, float tolerance);

  /// These hold nothing between solves, but must be zero outside the solver's cells.
  std::vector<Field*> work_fields();

  void archive(Archive& archive) { archive(pressure_); }

 private:
  int solve(FaceField& velocity, float tolerance, const Field* divergence = nullptr);
  void set_solids(std::span<const Solid> solids);
  float update_residual(FunctionRef<void(const Span&, float*)> update);
  float start_residual(const FaceField& velocity, const Field* divergence);
  float take_step(float length);
  void remove_mean(Field& field);

  OpenSides open_;
  bool sealed_ = true;  ///< With no open side, pressure is only known up to a constant.
  std::optional<std::vector<Solid>> solids_;
  Multigrid multigrid_;
  Field pressure_;
  Field direction_;
};

}  // namespace billow
