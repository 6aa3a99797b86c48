#pragma once

#include "appearance/planes.hpp"

namespace billow {

/// Returns what the eye follows in a picture: its outline, and the light within that.
Field look_of(const Colours& colours);

/// Returns the way that the smoke goes as a whole from one frame to the next, as a unit vector.
glm::vec2 drift_of(const Colours& now, const Colours& next);

/// Turns one picture of smoke into another without showing both at once.
///
/// Their bodies are moved onto each other. What still differs is not faded, but changes over behind
/// a front that travels with the smoke, as if the new smoke pushed the old out.
class Morph {
 public:
  Morph() = default;
  /// The pictures are premultiplied. `share` is how far it has come from the first to the second.
  Morph(const Colours& from, const Colours& to, float share, glm::vec2 drift);

  /// Blends any premultiplied plane of those two pictures.
  Field blend(const Field& from, const Field& to) const;

 private:
  float share_ = 0;
  Motion motion_;
  Field weights_;  ///< The second picture has this share of each pixel.
  Field detail_gain_;
};

}  // namespace billow
