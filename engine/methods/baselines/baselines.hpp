#pragma once

#include "methods/method_info.hpp"

namespace billow {

/// `method=none` advects fine smoke by the upsampled target, with nothing added.
const MethodInfo& upsampling_method();
/// `method=direct` simulates the target's scene at the fine size, which up-res is meant to avoid.
const MethodInfo& direct_method();

}  // namespace billow
