#pragma once

#include "formats/json.hpp"
#include "pipeline/shot.hpp"

namespace billow {

/// Returns a list for each role among the inputs of `shot`. It reads those that it has to.
Json checksums_of_inputs(const Shot& shot);

/// Whether the input holds something else than those `checksums` say, as far as they have it.
bool has_changed(const Json& checksums, const RunInput& input);

}  // namespace billow
