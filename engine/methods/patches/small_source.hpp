#pragma once

#include "core/error.hpp"
#include "grid/grid.hpp"

namespace billow {

/// The patches are wider than a simulated source.
class SourceTooSmall : public InputError {
 public:
  SourceTooSmall(const std::string& message, const Grid& size)
      : InputError(message), needed(size) {}

  Grid needed;  ///< A source of this size would hold them.
};

}  // namespace billow
