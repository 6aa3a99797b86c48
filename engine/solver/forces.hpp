#pragma once

#include "grid/scratch.hpp"

namespace billow {

/// Accelerates the faces of `region` by `lift` times the density beside them.
void add_buoyancy(const Field& density, vec3 lift, const Region& region, FaceField& velocity);

/// Vorticity confinement (Fedkiw, Stam and Jensen 2001, Eq. 9 to 11): a force ε h (N × ω), where N
/// points up the gradient of |ω|, that gives small eddies back what advection takes from them. The
/// two cells next to each side get none, as their gradients would reach outside the grid.
///
/// It adds the force on `velocity` to `forced`, which may be the same field, in `region`. It takes
/// one field more than there are dimensions from the pool.
void confine_vorticity(float strength, const Region& region, const FaceField& velocity,
                       const ScratchPool& pool, FaceField& forced);

/// Writes a strength for each cell of a span.
using StrengthsOf = FunctionRef<void(const Span&, float*)>;
/// The same, with `strength` multiplied by one that depends on the place.
void confine_vorticity(float strength, StrengthsOf by_place, const Region& region,
                       const FaceField& velocity, const ScratchPool& pool, FaceField& forced);

}  // namespace billow
