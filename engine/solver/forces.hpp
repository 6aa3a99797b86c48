#pragma once

#include "grid/field.hpp"
#include "grid/region.hpp"

namespace billow {

/// Accelerates the faces of `region` by `lift` times the density beside them.
void add_buoyancy(const Field& density, vec3 lift, const Region& region, FaceField& velocity);

/// Vorticity confinement (Fedkiw, Stam and Jensen 2001, Eq. 9 to 11): a force ε h (N × ω), where N
/// points up the gradient of |ω|, that gives small eddies back what advection takes from them. The
/// two cells next to each side get none, as their gradients would reach outside the grid.
///
/// `cells` is the whole grid. The samples of the scratch fields are overwritten, but not their
/// ghosts.
void confine_vorticity(float strength, const Region& cells, FaceField& velocity,
                       FaceField& scratch_a, FaceField& scratch_b, Field& scratch_c);

}  // namespace billow
