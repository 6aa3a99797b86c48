#pragma once

#include "methods/method_info.hpp"

namespace billow {

const MethodInfo& library_method();

}  // namespace billow
