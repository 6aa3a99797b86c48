#pragma once

#include <glm/mat3x3.hpp>

#include "solver/flow.hpp"

namespace billow {

/// Estimates a flow's buoyancy from its frames: the acceleration b of smoke of density 1.
///
/// Between two frames the velocity changes by advection, by the pressure's gradient and by ρ b. The
/// curl removes the pressure, which leaves curl(u − advected u) = ∇ρ × b, a least-squares problem
/// with one unknown for each axis. Recent frames weigh most.
class BuoyancyFit {
 public:
  /// `before` is the velocity of the frame before `flow`. Cells in which `births` is above 0 are
  /// left out, as an emitter may blow there.
  void observe(const FaceField& before, const FlowFrame& flow, const Field& births);

  /// In cells per frame squared. It is zero until there is evidence.
  vec3 buoyancy() const;

 private:
  /// The normal equations.
  struct Sums {
    glm::dmat3 matrix{0};
    glm::dvec3 right{0};

    Sums operator+(const Sums& other) const { return {matrix + other.matrix, right + other.right}; }
  };

  Sums sums_;
};

/// Returns `buoyancy`, or if that is too weak to round any billows, as in smoke that the wind
/// carries, one like a plume's of that `speed` and `peak` density.
vec3 enough_to_billow(vec3 buoyancy, float speed, float peak);

}  // namespace billow
