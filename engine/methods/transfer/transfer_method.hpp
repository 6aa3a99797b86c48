#pragma once

#include "methods/method_info.hpp"
#include "methods/patches/options.hpp"

namespace billow {

const MethodInfo& transfer_method();

/// The run's transfer options, with nothing left automatic.
TransferOptions transfer_options(const RunSettings& run);
/// Throws `InputError` unless the source holds a patch of each size.
void check_patches_fit(const RunSettings& run);

/// The keys that only the optimisation of seams reads.
std::vector<std::string> seam_optimisation_keys();

}  // namespace billow
