#pragma once

#include <optional>

#include "methods/guided/wanted_look.hpp"

namespace billow {

/// What steers the simulation until it is next measured. The fields have a value for each block,
/// and the rates are for each coarse cell that the smoke travels.
struct Controls {
  Controls() = default;
  /// They do nothing.
  explicit Controls(const Grid& blocks)
      : confinement{Field(blocks), Field(blocks), Field(blocks)},
        seeding(blocks),
        damping(blocks) {}

  void archive(Archive& archive) {
    for (Field& strengths : confinement) archive(strengths);
    archive(seeding, damping, seed_smoothing, lift, softness, blur, thinning);
  }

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
  /// `travel` is how many coarse cells the smoke has moved since the last call.
  Controls update(const Look& measured, const WantedLook& wanted, float travel);
  /// Sets only the controls of the edges anew. Blurring and thinning change the veil within a
  /// frame, so they would overshoot if they lasted as long as the others do.
  void steer_edges(float measured_veil, const WantedLook& wanted, Controls& controls);
  /// The last update wanted this relief in the finest octave.
  float finest_relief() const { return finest_relief_; }

 private:
  ByRelief<float> errors_within_reach(const Look& measured, const WantedLook& wanted) const;
  float integrate(int octave, float error, float travel);

  ByRelief<float> integrals_{};
  float finest_relief_ = 0;
  float finest_error_ = 0;
  std::optional<float> softness_;
  std::optional<float> veil_error_;
};

}  // namespace billow
