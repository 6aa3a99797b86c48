#pragma once

#include "import/sequence.hpp"

namespace billow {

/// How a sequence loops past its end (§8 of Sato et al. 2018; Schödl et al. 2000, Video Textures).
/// The `fade` frames before `end` cross-fade into those before `start`, and playback continues from
/// `start`.
struct Loop {
  int start = 0;
  int end = 1;
  int fade = 0;

  /// Two frames of the sequence, and the share of the second.
  struct Blend {
    int first;
    int second;
    float share = 0;
  };
  /// Returns what to show as the `index`th frame played, counting from 0.
  Blend at(int index) const;
};

/// Reads the whole sequence once, and finds the two most similar stretches that are at least a
/// third of its length apart.
Loop find_loop(const Sequence& sequence);

}  // namespace billow
