#pragma once

#include <span>

#include "grid/field.hpp"
#include "solver/solid.hpp"

namespace billow {

/// A view of one frame of a flow, good until the flow advances.
struct FlowFrame {
  int number;                     ///< Counted from 1.
  const Field& density;           ///< Carried here from the frame before by `velocity`.
  const FaceField& velocity;      ///< In cells per frame.
  std::span<const Solid> solids;  ///< In the flow's own cells.
  const Field* obstacles =
      nullptr;  ///< 1 in the cells that a flow's files mark as solid, if they do.
  std::span<const Field> potential;  ///< Of a source's high band, for a method that asks for it.
};

/// Anything that yields frames of smoke and velocity.
class Flow {
 public:
  virtual ~Flow() = default;
  virtual void advance() = 0;
  virtual FlowFrame frame() const = 0;
  /// All that the next frame depends on. It loads into a flow that was made the same way.
  virtual void archive(Archive& archive) = 0;
};

}  // namespace billow
