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
};

/// Anything that yields frames of smoke and velocity.
class Flow {
 public:
  virtual ~Flow() = default;
  virtual void advance() = 0;
  virtual FlowFrame frame() const = 0;
};

}  // namespace billow
