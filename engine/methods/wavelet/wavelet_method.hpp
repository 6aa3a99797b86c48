#pragma once

#include "methods/method_info.hpp"

namespace billow {

const MethodInfo& wavelet_method();

}  // namespace billow
