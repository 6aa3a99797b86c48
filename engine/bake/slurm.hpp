#pragma once

#include <string>
#include <vector>

#include "bake/sweep/sweep.hpp"

namespace billow {

/// Submits three jobs that each wait for the last: the shared flows, an array of the pending cases,
/// and the report. Each runs `command` with --part flows, case or report, in this working
/// directory. Returns the number of the last job.
std::string submit_to_slurm(const Sweep& sweep, const std::vector<std::string>& command,
                            const std::vector<std::string>& sbatch_options);

}  // namespace billow
