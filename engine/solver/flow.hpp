#pragma once

#include <span>

#include "grid/channel.hpp"
#include "solver/solid.hpp"

namespace billow {

/// A view of one frame of a flow. It is valid until the flow advances.
struct FlowFrame {
  int number;                     ///< Frames count from 1.
  const Field& density;           ///< `velocity` has advected it here from the frame before.
  const FaceField& velocity;      ///< In cells per frame.
  std::span<const Solid> solids;  ///< In the flow's own cells.
  /// An imported flow may have this mask, which is 1 in the cells of obstacles.
  const Field* obstacles = nullptr;
  std::span<const Channel> channels;

  FlowFrame renumbered(int other) const {
    FlowFrame same = *this;
    same.number = other;
    return same;
  }

  /// The density is scalar 0, and the channels follow it.
  const Field& scalar(std::size_t index) const {
    return index == 0 ? density : channels[index - 1].values;
  }
};

/// Anything that yields frames of smoke and velocity.
class Flow {
 public:
  virtual ~Flow() = default;
  virtual void advance() = 0;
  /// Advances by `frames`, of which only the last will be looked at.
  virtual void skip(int frames) {
    for (int frame = 0; frame < frames; ++frame) advance();
  }
  virtual FlowFrame frame() const = 0;
  /// Saves all that the next frame depends on, or loads it into a flow that was made the same way.
  virtual void archive(Archive& archive) = 0;
};

}  // namespace billow
