#pragma once

#include "methods/method_info.hpp"

namespace billow {

const MethodInfo& guided_method();

}  // namespace billow
