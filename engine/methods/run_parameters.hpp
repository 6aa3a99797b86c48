#pragma once

#include "methods/run_settings.hpp"
#include "parameters/section.hpp"

namespace billow {

/// Declares the keys of `run`: its own, those of its flows, and those of every method.
void add_run_parameters(const Section& s, RunSettings& run);

/// Returns only those of the methods.
ParameterTable method_parameters(RunSettings& run);

/// Returns KEY=VALUE for each key that differs from its default, a line each.
std::string changed_settings(RunSettings run);

}  // namespace billow
