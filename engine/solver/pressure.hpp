#pragma once

#include <optional>
#include <span>
#include <vector>

#include "solver/multigrid.hpp"
#include "solver/scene.hpp"
#include "solver/solid.hpp"

namespace billow {

/// Makes a velocity divergence-free, by multigrid-preconditioned conjugate gradients. A solve on
/// the whole grid starts from the pressure of the one before.
class PressureSolver {
 public:
  /// How many fields of `grid` a solve takes from the pool.
  static constexpr int scratch_fields = Multigrid::Vectors::count + 1;

  PressureSolver(const Grid& grid, const OpenSides& open, const ScratchPool& pool = {},
                 PoissonMatrix::Domain domain = PoissonMatrix::Domain::whole);

  /// Leaves no cell with a divergence above `tolerance`, unless rounding prevents it, as where a
  /// solid compresses sealed air. Returns the iterations that took. With `divergence`, each cell
  /// gets that instead of none.
  int project(FaceField& velocity, std::span<const Solid> solids, float tolerance,
              const Field* divergence = nullptr);

  /// Projects from a pressure of zero, changing each face in proportion to its weight. Returns the
  /// number of iterations.
  int project_weighted(FaceField& velocity, const FaceField& weights, float tolerance);

  /// From now on a restricted solver works on `cells`, which walls enclose except at the open sides
  /// of the grid.
  void restrict_to(Region cells);
  /// Stops the flow through those walls, on `faces`, and projects. Returns the iterations. It
  /// starts from no pressure: eddies move so far in a step that the last one would be a worse
  /// guess.
  int project_within(FaceField& velocity, const Region& faces, float tolerance);

  void archive(Archive& archive) { archive(pressure_); }

 private:
  int solve(FaceField& velocity, float tolerance, Field& pressure,
            const Field* divergence = nullptr);
  void set_solids(std::span<const Solid> solids);
  float update_residual(Multigrid::Vectors& finest, FunctionRef<float(const Span&, float*)> update);
  void remove_mean(Field& field);

  OpenSides open_;
  bool sealed_ = true;  ///< With no open side, pressure is only known up to a constant.
  std::optional<std::vector<Solid>> solids_;
  ScratchPool pool_;
  Multigrid multigrid_;
  Field pressure_;  ///< A restricted solver keeps none.
};

}  // namespace billow
