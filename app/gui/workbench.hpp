#pragma once

#include <string>

#include "preset/preset.hpp"

namespace billow {

/// Opens the window on `preset` and returns when it is closed.
void run_workbench(const std::string& name, const Preset& preset);

}  // namespace billow
