#pragma once

#include "methods/method_info.hpp"

namespace billow {

/// The method whose result is its target. `billow render` and `billow retime` run it.
const MethodInfo& replay_method();

}  // namespace billow
