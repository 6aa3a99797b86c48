#pragma once

#include "methods/method_info.hpp"

namespace billow {

/// The method of a run with a `Replay`. Its result is its target.
const MethodInfo& replay_method();

}  // namespace billow
