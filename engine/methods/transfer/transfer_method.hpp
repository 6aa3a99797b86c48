#pragma once

#include "methods/method_info.hpp"

namespace billow {

const MethodInfo& transfer_method();

}  // namespace billow
