#pragma once

#include "parameters/idle_keys.hpp"
#include "pipeline/requirements.hpp"

namespace billow {

/// Finds the keys that change neither the arrays nor the pictures of a run. Its files must be open.
IdleKeys idle_keys_of(Preset preset, WithSource with_source);

}  // namespace billow
