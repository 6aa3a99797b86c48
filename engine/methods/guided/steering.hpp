#pragma once

#include "methods/guided/pyramid.hpp"

namespace billow {

/// Steers the confinement of each octave, and the seeding, until the detail is as turbulent in each
/// octave as it should be. It is a proportional-integral controller of the RMS vorticities.
class Steering {
 public:
  /// `travel` is how many coarse cells the smoke moves in this frame. An octave whose `wanted`
  /// vorticity is 0 gets the confinement of the next finer one.
  void update(const ByOctave& measured, const ByOctave& wanted, float travel);

  /// Fedkiw's ε, for each fine cell that the smoke travels. A negative one calms its octave.
  const ByOctave& confinement() const { return confinement_; }
  /// The share of the example's speed up to which calm places are seeded.
  float seeding() const { return seeding_; }

 private:
  static constexpr float most_seeding = 1.5F;

  ByOctave integral_{0.02F, 0.08F, 0.08F, 0.08F, 0.08F};
  ByOctave confinement_ = integral_;
  float seeding_ = most_seeding;
};

}  // namespace billow
