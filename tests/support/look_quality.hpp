#pragma once

#include "preset/preset.hpp"

namespace billow {

/// How well a look lasts on a plume that rises from its first emitter.
struct LookQuality {
  /// The contrast within the emitter, as a mean over the last ten frames, over that in the first.
  double contrast_kept = 0;
  /// The RMS gradient inside the smoke in the last frame, over that inside the exemplar.
  double detail_kept = 0;
  /// The largest change of the smoke's mean brightness within six frames, over that brightness.
  double swing = 0;
};

/// Runs `preset`, which has a look and a built-in target, to its end.
LookQuality measure_look(const Preset& preset);

}  // namespace billow
