#pragma once

#include "methods/guided/wanted_look.hpp"

namespace billow {

/// What steers the simulation through one frame. The fields have a value for each block, and the
/// rates are for each coarse cell that the smoke travels.
struct Controls {
  /// Fedkiw's ε, for each fine cell of travel. A negative one calms its octave.
  ByRelief<Field> confinement;
  Field seeding;             ///< Eddies are seeded up to this share of the flow's speed,
  Field damping;             ///< and decay at this rate.
  float seed_smoothing = 0;  ///< The seeds' noise gets this many passes of [1 2 1].
  float lift = 1;            ///< The detail's buoyancy is multiplied by this.

  float softness = 0;  ///< The result is drawn so far toward its advected twin.
  float blur = 0;      ///< That twin is blurred at this rate,
  float thinning = 0;  ///< and its veils give their smoke to the billows at this one.
};

/// Steers the smoke toward the look that is wanted. It is a proportional-integral controller: each
/// place answers to its own error, and the integral is one number an octave for all the smoke.
class Steering {
 public:
  /// `travel` is how many coarse cells the smoke moves in this frame.
  Controls update(const Look& measured, const WantedLook& wanted, float travel);

 private:
  ByRelief<float> errors_within_reach(const Look& measured, const WantedLook& wanted) const;
  float integrate(int octave, float error, float travel);

  ByRelief<float> integrals_{};
};

}  // namespace billow
