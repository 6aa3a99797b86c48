#pragma once

#include "solver/flow.hpp"
#include "solver/step.hpp"

namespace billow {

/// Whether a scalar reaches the sides of its box all around, as the density of a gas does and as
/// smoke does not. `top` is its largest magnitude.
bool has_background(const Field& values, float top);

/// The target's density, or one of its channels, at any time between its last two frames.
class TargetScalar {
 public:
  /// It reads `scalar`, as `FlowFrame::scalar` numbers them.
  TargetScalar(const Grid& coarse, std::size_t scalar);

  void begin_frame(const FlowFrame& target);
  /// Forgets the last frame, as before the first.
  void reset() { after_.fill(0); }

  /// The values in the frame before, and in this one.
  const Field& before() const { return before_; }
  const Field& after() const { return after_; }
  /// Returns the values at the end of `step`. They last until the next call.
  const Field& at(Step step);
  /// Returns the frame before as the flow leaves it after `duration` frames, with no emission.
  Field carried(float duration) const;

  /// The largest magnitude in this frame.
  float peak() const { return peak_; }
  /// An amount that does not count, and keeps ratios finite.
  float epsilon() const { return 0.005F * peak_ + 1e-20F; }
  const Region& cells() const { return cells_; }

 private:
  Field advected(const Field& values, float duration) const;

  std::size_t scalar_;
  Region cells_;
  float peak_ = 0;
  bool has_background_ = false;
  Field before_;
  Field after_;
  Field between_;
  FaceField velocity_;
};

}  // namespace billow
