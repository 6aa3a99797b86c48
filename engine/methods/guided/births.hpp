#pragma once

#include "methods/target_scalar.hpp"

namespace billow {

/// Returns, from 0 to 1, how surely each cell of the target's latest frame lies in an emitter.
Field find_emitters(const TargetScalar& target);

}  // namespace billow
