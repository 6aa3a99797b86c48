#pragma once

#include <limits>

#include "preset/preset.hpp"

namespace billow {

/// What a change of preset has made wrong. Each number is the first wrong frame of its part.
struct Invalidation {
  static constexpr int none = std::numeric_limits<int>::max();

  int target = none;
  int source = none;
  int result = none;
  /// Every result is out of date, but the method can still go on from one for a preview.
  bool is_detail_stale = false;

  static Invalidation everything() { return {.target = 1, .source = 1, .result = 1}; }
  bool concerns_method() const { return result != none || is_detail_stale; }
};

/// Works it out from the parameter table and the method's description.
Invalidation invalidation_between(Preset before, Preset after);

}  // namespace billow
