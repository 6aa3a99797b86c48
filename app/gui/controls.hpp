#pragma once

#include "preset/parameters.hpp"

namespace billow {

/// One row: the parameter's name and symbol, a control that suits it, and its help as a tooltip.
/// Returns whether the value changed; it is then within the parameter's limits.
bool parameter_control(const Parameter& parameter);

}  // namespace billow
