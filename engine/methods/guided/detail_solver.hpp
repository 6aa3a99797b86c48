#pragma once

#include <optional>
#include <vector>

#include "grid/loan.hpp"
#include "methods/guided/active_cells.hpp"
#include "methods/guided/octave_confinement.hpp"
#include "solver/pressure.hpp"

namespace billow {

/// Simulates a detail d on top of the target's velocity U. If U + d and U each obey the equations
/// of smoke, then their difference says, with ρ the fine density and P the target's:
///
///     ∂d/∂t + (U + d) · ∇d = −d · ∇U + (ρ − P) b − ∇p,    div d = 0.
///
/// So the errors of the coarse simulation never force the detail, and it can end near the smoke.
class DetailSolver {
 public:
  DetailSolver(const Grid& coarse, int factor, const OpenSides& open);

  /// It is zero outside `faces()`.
  FaceField& detail() { return detail_; }
  const FaceField& detail() const { return detail_; }
  const Region& faces() const { return faces_; }
  const ActiveCells& active() const { return active_; }
  /// Splits the detail into its octaves. They last until the next step.
  const VelocityPyramid& octaves() { return confinement_.octaves_of(detail_); }

  /// Lends a field that is idle between frames. The borrower must zero what it has written.
  FaceField& lend_buffer() { return next_; }
  /// Lends the fields that are idle between stages, after zeroing a part of `faces()` in them.
  [[nodiscard]] Loan lend_to(std::vector<Field*> borrowers, const Region& zeroed);

  /// Moves the simulation to where the smoke of this frame is. Detail that is left behind ends.
  void follow_smoke(const FineSmoke& smoke, const FlowFrame& target, float threshold);
  /// Damps the detail where the target is nearly still, and in regions of a weight below 1, for a
  /// frame in which the smoke moves `travel` coarse cells.
  void damp(const ZoneWeights& weights, const Field& relative_speed, float travel);

  // The stages of a step, in order.
  void advect(FineSmoke& smoke, float duration);
  void confine(const ByOctave& strengths);
  /// `lift` is b times the step's duration, in fine cells per frame.
  void add_buoyancy(const Field& density, const Field& target_density, vec3 lift);
  /// Removes `share` of what is left of the detail on the coarse grid after `passes` of smoothing.
  void relax_large_scales(float passes, float share);
  /// The detail then passes through none of the obstacles of `smoke`.
  void project(const FineSmoke& smoke, float tolerance);

  /// Gives their memory back to the system until the next frame.
  void release_idle_fields();
  void restore(const PackedField& saved);

  /// `share` is that of the rows of `fine` that have smoke.
  static double bytes_needed(const Grid& fine, double share);

 private:
  Grid coarse_;
  int factor_;
  ActiveCells active_;
  Region faces_;  ///< The three fields below are zero outside it.
  Region walls_;  ///< These of its samples are no cells of the pressure.
  FaceField detail_;
  FaceField next_;
  Field scratch_;
  OctaveConfinement confinement_;
  Upsampler upsampler_;
  VelocityUpsampler large_scales_;
  PressureSolver pressure_;
  /// The obstacles that the pressure's matrix was built for; none if it must be built again.
  std::optional<std::vector<Solid>> solids_;
};

}  // namespace billow
