#pragma once

#include "import/sequence.hpp"

namespace billow {

/// How a sequence plays on past its end (§8 of the paper; Schödl et al. 2000, Video Textures).
/// While the frames before `end` play, those before `start` fade in, and it goes on from `start`.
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
  /// For the `index`th frame played, from 0.
  Blend at(int index) const;
};

/// Reads the whole sequence once, for the two stretches at least a third of it apart that are most
/// alike.
Loop find_loop(const Sequence& sequence);

}  // namespace billow
