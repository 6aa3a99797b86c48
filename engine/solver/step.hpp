#pragma once

#include <algorithm>
#include <cmath>

namespace billow {

/// One of the equal parts into which a frame's motion is split. By default it is the whole frame.
struct Step {
  int frame = 0;  ///< The motion leads to this frame from the one before.
  int index = 0;
  int count = 1;

  bool is_first() const { return index == 0; }
  bool is_last() const { return index + 1 == count; }

  /// Its length, in frames.
  float duration() const { return 1 / static_cast<float>(count); }
  /// The share of the frame that has passed when it ends.
  float progress() const { return static_cast<float>(index + 1) / static_cast<float>(count); }
  /// The time at which it ends, in frames.
  float time() const { return static_cast<float>(frame - 1) + progress(); }

  /// Converts a blend factor per frame to one for this step.
  float per_step(float per_frame) const {
    return count == 1 ? per_frame : 1 - std::pow(1 - per_frame, duration());
  }
};

inline constexpr int most_substeps = 64;

/// These are the most cells that smoke should move in a step of `advect`, and along a `Trace`.
inline constexpr float longest_plain_step = 3.5F;
inline constexpr float longest_traced_step = 7;

/// The fewest steps in which smoke that covers `speed` cells a frame keeps to `longest_step`.
inline int steps_for(float speed, float longest_step = longest_plain_step) {
  return static_cast<int>(std::clamp(std::ceil(speed / longest_step), 1.0F, float{most_substeps}));
}

}  // namespace billow
