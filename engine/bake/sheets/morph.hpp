#pragma once

#include <vector>

#include "appearance/planes.hpp"

namespace billow {

/// Turns one picture of smoke into another without showing both at once.
///
/// Their bodies are moved onto each other. What still differs is not faded, but changes over place
/// by place: smoke that comes grows out from what is there, and smoke that goes shrinks back.
class Morph {
 public:
  Morph() = default;
  /// The pictures are premultiplied. `share` is how far it has come from the first to the second.
  Morph(const Colours& from, const Colours& to, float share);

  /// Blends any premultiplied plane of those two pictures.
  Field blend(const Field& from, const Field& to) const;
  /// How far a pixel moves in the whole morph.
  const Motion& motion() const { return motion_; }

 private:
  float share_ = 0;
  Motion motion_;
  Field weights_;  ///< The second picture has this share of each pixel.
};

}  // namespace billow
