#pragma once

#include "methods/smoke_setup.hpp"
#include "pipeline/open_files.hpp"

namespace billow {

/// Joins the settings of a run with its files. Those decide the size of their flow, even for
/// settings that were not opened with them.
SmokeSetup setup_with(const RunSettings& run, const OpenFiles& files);

}  // namespace billow
