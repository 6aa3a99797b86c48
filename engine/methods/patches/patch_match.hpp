#pragma once

#include <glm/glm.hpp>

#include <array>

#include "grid/box.hpp"

namespace billow {

/// Where a patch of the result took its detail from. Offsets lead to the source, in fine cells.
struct PatchMatch {
  ivec3 offset{0};
  ivec3 start{0};                ///< The search began at this offset.
  Box window;                    ///< The search could reach these offsets.
  std::array<float, 3> terms{};  ///< The velocity, mask and coherence terms of Eq. 2.

  /// An aligned match also has a fraction of a cell, and a turn from the source to the result.
  bool is_resampled = false;
  vec3 fraction{0};
  glm::mat3 turn{1};

  float energy() const { return terms[0] + terms[1] + terms[2]; }
  /// Where `position`, in or near its `patch`, lies in the source.
  vec3 source_of(vec3 position, const Box& patch) const {
    return patch.middle() + vec3(offset) + fraction + (position - patch.middle()) * turn;
  }
};

}  // namespace billow
