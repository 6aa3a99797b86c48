#pragma once

#include "bake/bake_checks.hpp"
#include "bake/bake_options.hpp"
#include "core/function_ref.hpp"

namespace billow {

/// Runs a shot and writes its frames, each while the next is computed. Calls `progress` after
/// each. Returns the last frame done, which is short of the end if the stop flag was raised.
/// Whatever ends the run, the frames finished before are whole and listed in stats.csv.
int bake(const Shot& asked, const BakeOptions& options,
         FunctionRef<void(const FrameStats&)> progress);

}  // namespace billow
