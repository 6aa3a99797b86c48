#pragma once

#include "parameters/parameter.hpp"
#include "preset/preset.hpp"

namespace billow {

/// Every parameter of `preset`, in the order of its file.
ParameterTable parameters_of(Preset& preset);

}  // namespace billow
