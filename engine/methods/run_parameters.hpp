#pragma once

#include "methods/run_settings.hpp"
#include "parameters/section.hpp"

namespace billow {

/// Declares the keys of `run`: its own, those of its flows, and those of every method.
void add_run_parameters(const Section& s, RunSettings& run);

}  // namespace billow
