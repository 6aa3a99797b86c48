#pragma once

#include <optional>

#include "grid/field.hpp"
#include "solver/pressure.hpp"

namespace billow {

/// Extrapolates a velocity that was only stored inside the smoke. If it were read as zero outside,
/// the edge of the smoke would show false shear and divergence.
class VelocityExtension {
 public:
  /// Faces that are exactly zero, or the last of their axis, are unknown. They are filled in
  /// smoothly, and then take the least change that removes all divergence. The known faces hardly
  /// move. `obstacles` may be null. In a large grid this holds for a dozen cells around the known
  /// faces, and the rest repeats the sides of that box.
  void extend(FaceField& velocity, const Field* obstacles);

 private:
  FaceField weights_;  ///< These two have the size of the last box.
  std::optional<PressureSolver> pressure_;
};

}  // namespace billow
