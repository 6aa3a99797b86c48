#pragma once

#include <algorithm>
#include <limits>

#include "pipeline/shot.hpp"

namespace billow {

/// What a change of preset has made wrong. Each number is the first wrong frame of its part.
struct Invalidation {
  static constexpr int none = std::numeric_limits<int>::max();

  int target = none;
  int source = none;
  int result = none;
  /// The results are out of date, but the method can still go on from one for a preview.
  int detail = none;
  /// Whatever the results do, a look or a surface needs new textures.
  bool has_other_look = false;
  std::string unread_key;  ///< The first changed key that the method does not read, if any.

  static Invalidation everything() { return {.target = 1, .source = 1, .result = 1}; }
  bool concerns_method() const { return result != none || detail != none; }
  /// The first frame whose look or textured surface is wrong.
  int texture() const { return has_other_look ? 1 : std::min(result, detail); }
};

/// Compares two shots by the parameter table and the method's description.
Invalidation invalidation_between(const Shot& before, const Shot& after);

}  // namespace billow
