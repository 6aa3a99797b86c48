#pragma once

#include "grid/region.hpp"

namespace billow {

/// Sets `result`, on `region`, to d − `duration` (d · ∇) U, where d is `detail` and U is `whole`
/// without it. An eddy that carries fast air into slow air thus draws energy from the target's
/// shear, as it would in a whole simulation. `whole` must be known in the rows around those of
/// `region`. The ends of its spans get none.
void add_shear_production(const FaceField& detail, const FaceField& whole, float duration,
                          const Region& region, FaceField& result);

}  // namespace billow
