#include "methods/guided/steering.hpp"

#include <algorithm>
#include <cmath>

namespace billow {

void Steering::update(const ByOctave& measured, const ByOctave& wanted, float travel) {
  constexpr float largest_error = 0.5F;
  constexpr float proportional_gain = 0.3F;
  constexpr float integral_gain = 0.05F;
  constexpr float seeding_gain = 0.25F;
  constexpr float least_seeding = 0.3F;
  constexpr float least_confinement = -0.1F;
  // More than this in the finest octave only makes grain.
  constexpr ByOctave most_confinement{0.15F, 0.25F, 0.25F, 0.25F, 0.25F};

  const float pace = std::min(travel, 1.0F);
  for (std::size_t octave = 0; octave < wanted.size(); ++octave) {
    if (wanted[octave] == 0 && octave > 0) confinement_[octave] = confinement_[octave - 1];
    if (wanted[octave] == 0 || measured[octave] == 0) continue;
    const float error =
        std::clamp(std::log(wanted[octave] / measured[octave]), -largest_error, largest_error);
    const float asked = integral_[octave] + proportional_gain * error;
    confinement_[octave] = std::clamp(asked, least_confinement, most_confinement[octave]);
    // The error is not integrated while the confinement is clamped (anti-windup).
    if (confinement_[octave] == asked) integral_[octave] += integral_gain * pace * error;
    // The finest octave is not seeded.
    if (octave > 0) seeding_ *= std::exp(seeding_gain * pace * error);
  }
  seeding_ = std::clamp(seeding_, least_seeding, most_seeding);
}

}  // namespace billow
