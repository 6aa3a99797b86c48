#pragma once

#include <memory>

#include "pipeline/pipeline.hpp"

// Finished frames, as the window keeps them. They never change, so any thread may hold them.

namespace billow {

struct StoredFlow {
  StoredFlow(const FlowFrame& frame, double step_ms);

  FlowFrame view() const {
    return {number, density, velocity, solids, obstacles ? &*obstacles : nullptr};
  }
  std::size_t bytes() const;
  /// For a simulated flow, which marks no obstacles.
  void archive(Archive& archive) { archive(number, density, velocity, solids); }

  int number;
  Field density;
  FaceField velocity;
  std::vector<Solid> solids;
  std::optional<Field> obstacles;
  double ms;  ///< What it took to simulate.
};

struct Frame {
  std::shared_ptr<const Preset> preset;  ///< What it was computed with.
  std::shared_ptr<const StoredFlow> target;
  std::shared_ptr<const StoredFlow> source;
  MethodState result;
  std::vector<Solid> solids;
  FrameStats stats;

  /// Without the two flows, which frames share.
  std::size_t bytes() const;
};

}  // namespace billow
