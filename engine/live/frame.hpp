#pragma once

#include "methods/method.hpp"
#include "pipeline/frame_stats.hpp"
#include "pipeline/smoke/smoke_shot.hpp"
#include "solver/stored_flow.hpp"

namespace billow {

/// A frame of a flow, with the time that it took to simulate or read.
struct KeptFlow : StoredFlow {
  double ms = 0;
};

/// A finished frame, as the window keeps it. It never changes, so any thread may hold it.
struct Frame {
  const Preset& preset() const { return shot->preset(); }

  std::shared_ptr<const SmokeShot> shot;  ///< It was computed with this.
  std::shared_ptr<const KeptFlow> target;
  std::shared_ptr<const KeptFlow> source;
  MethodState result;
  std::vector<Solid> solids;
  FrameStats stats;
};

/// Takes `method` back to `frame`, or to before the first frame if that is null.
inline void rewind(Method& method, const Frame* frame) {
  if (frame == nullptr) {
    method.restore({}, nullptr);
    return;
  }
  const FlowFrame target = frame->target->view();
  method.restore(frame->result, &target);
}

}  // namespace billow
