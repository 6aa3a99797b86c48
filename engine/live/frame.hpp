#pragma once

#include "preset/preset.hpp"
#include "solver/stored_flow.hpp"

namespace billow {

/// A finished frame, as the window keeps it. It never changes, so any thread may hold it.
struct Frame {
  std::shared_ptr<const Preset> preset;  ///< It was computed with this.
  std::shared_ptr<const StoredFlow> target;
  std::shared_ptr<const StoredFlow> source;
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
