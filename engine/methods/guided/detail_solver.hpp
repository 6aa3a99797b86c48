#pragma once

#include <optional>
#include <vector>

#include "methods/guided/active_cells.hpp"
#include "methods/guided/octave_confinement.hpp"
#include "solver/pressure.hpp"
#include "solver/trace.hpp"

namespace billow {

/// Simulates a detail d on top of the target's velocity U. If U + d and U each obey the equations
/// of smoke, then their difference says, with ρ the fine density and P the target's:
///
///     ∂d/∂t + (U + d) · ∇d = −d · ∇U + (ρ − P) b − ∇p,    div d = 0.
///
/// So the errors of the coarse simulation never force the detail, and it can end near the smoke.
class DetailSolver {
 public:
  /// `smoke` must outlive it.
  DetailSolver(const FineSmoke& smoke, int factor);

  /// It is zero outside `faces()`.
  FaceField& detail() { return detail_; }
  const FaceField& detail() const { return detail_; }
  const Region& faces() const { return faces_; }
  const ActiveCells& active() const { return active_; }

  /// Moves the simulation to where the smoke of this frame is. Detail that is left behind ends.
  void follow_smoke(const FlowFrame& target, float threshold);
  /// Estimates the largest magnitude of each component of U + d in `cells`.
  vec3 speed_in(const Box& cells, const FaceField& target_velocity) const;
  /// Multiplies the detail by what each block keeps of it.
  void rescale(const Field& kept_by_block);

  // The stages of a step, in order.
  /// It returns the trace that has carried the detail, which also covers `traced`.
  Trace advect(float duration, const Region& traced);
  /// `travel` is in fine cells.
  void confine(const ByRelief<Field>& strengths, float travel);
  /// `lift` is b times the step's duration, in fine cells per frame.
  void add_buoyancy(const Field& density, const Field& target_density, vec3 lift);
  /// Removes `share` of what is left of the detail on the coarse grid after `passes` of smoothing.
  void relax_large_scales(float passes, float share);
  /// The detail then passes through none of the smoke's obstacles.
  void project(float tolerance);

  void restore(const PackedField& saved);

 private:
  const FineSmoke& smoke_;
  Grid coarse_;
  int factor_;
  ActiveCells active_;
  Region faces_;
  FaceField detail_;
  OctaveConfinement confinement_;
  Upsampler from_coarse_;
  Upsampler from_blocks_;
  VelocityUpsampler large_scales_;
  PressureSolver pressure_;
  /// The obstacles that the pressure's matrix was built for; none if it must be built again.
  std::optional<std::vector<Solid>> solids_;
};

}  // namespace billow
