#pragma once

#include <gtest/gtest.h>

#include <cmath>

#include "import/sequence.hpp"

namespace billow {

/// write_research_files.py describes the flow.
inline void expect_the_puff(const Sequence& sequence, int dim, float gain = 1,
                            float tolerance = 5e-4F) {
  ASSERT_EQ(sequence.grid(), Grid(dim, {12, 16, 8}));
  ASSERT_EQ(sequence.frames(), 5);
  for (const int index : {4, 1}) {
    const StoredFrame frame = sequence.read(index);
    const vec3 drift(0.25F, 0.5F, 0);
    const vec3 centre = vec3(5, 6, dim == 3 ? 4 : 0.5F) + static_cast<float>(index) * drift;
    for_each_cell(sequence.grid().cells(), [&](ivec3 cell) {
      const vec3 offset = position_of(cell) - centre;
      ASSERT_NEAR(*frame.density.at(cell), gain * std::exp(-glm::dot(offset, offset) / 6),
                  tolerance);
      for (int axis = 0; axis < dim; ++axis)
        ASSERT_NEAR(frame.velocity.at(cell)[axis], drift[axis], std::max(0.015F, tolerance));
    });
  }
}

}  // namespace billow
