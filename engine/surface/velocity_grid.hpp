#pragma once

#include "grid/mesh.hpp"
#include "import/sequence.hpp"

namespace billow {

/// Gives each vertex the velocity of the frame `index` of `grid`, in the world's units per frame. A
/// grid that does not say where it lies has cells of size 1, from the origin on.
void sample_velocities(const Sequence& grid, int index, Mesh& mesh);

}  // namespace billow
