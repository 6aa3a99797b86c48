#pragma once

#include "formats/style_file.hpp"
#include "methods/smoke_setup.hpp"

namespace billow {

/// Returns the one moment that a still source shows, without settings. That of a simulated source
/// is kept in the user's cache, and is the same whether or not it was found there.
StyleFile moment_of_source(const SmokeSetup& run);

/// Returns a flow whose every frame is that moment.
std::unique_ptr<Flow> make_still_source(const SmokeSetup& run);

}  // namespace billow
