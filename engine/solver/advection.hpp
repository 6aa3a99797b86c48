#pragma once

#include "grid/field.hpp"
#include "grid/region.hpp"
#include "solver/scene.hpp"

namespace billow {

struct AdvectionOptions {
  Advection scheme = Advection::maccormack;
  float duration = 1;  ///< In frames. A negative one goes back in time.
  /// Flow that enters through an open side brings the value of the field's ghosts.
  OpenSides open{};
  /// The result decays as `retention * value + (1 - retention) * ambient`, by component.
  float retention = 1;
  vec3 ambient{0};
  /// Smaller magnitudes become zero, so that smoke does not spread a haze over the whole grid.
  float cutoff = 0;
};

/// Carries `from` along `velocity` and writes the samples of `to` in `region`.
///
/// Semi-Lagrangian advection (Stam 1999) is first-order accurate. MacCormack's (Selle et al. 2008)
/// goes there and back again to estimate and remove that error, which makes it second-order, and is
/// clamped to the values it interpolates between. It keeps the first pass in `scratch`, which must
/// already hold the right values, such as zeros, around `region`.
void advect(const Field& from, const FaceField& velocity, const Region& region,
            const AdvectionOptions& options, Field& scratch, Field& to);

/// Advects each component of a vector field, as the scalar `advect` does.
void advect(const FaceField& from, const FaceField& velocity, const Region& region,
            const AdvectionOptions& options, FaceField& scratch, FaceField& to);

}  // namespace billow
