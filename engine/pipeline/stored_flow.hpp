#pragma once

#include <optional>

#include "pipeline/smoke/stepper.hpp"

namespace billow {

/// A copy of one frame of a flow.
struct StoredFlow {
  explicit StoredFlow(const TimedFrame& timed);
  /// Makes the frame before the first, for `archive` to load into.
  explicit StoredFlow(const FlowSettings& settings);

  FlowFrame view() const;
  TimedFrame timed() const { return {view(), ms}; }
  std::size_t bytes() const;
  /// This leaves out the mask of obstacles, which only imported flows have.
  void archive(Archive& archive);

  int number = 0;
  Field density;
  FaceField velocity;
  std::vector<Solid> solids;
  std::optional<Field> obstacles;
  std::vector<Channel> channels;
  double ms = 0;
};

}  // namespace billow
