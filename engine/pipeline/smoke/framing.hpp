#pragma once

#include "methods/run_settings.hpp"
#include "render/rays.hpp"

namespace billow {

/// Finds the part of a 3D domain that the target's smoke and flame fill at some time of the run. It
/// simulates the target for that, or reads some of its frames, whose files must be open.
Framing frame_the_smoke(const RunSettings& run);
/// The same for a single frame.
Framing frame_the_smoke(const Field& density, std::span<const Channel> channels);

}  // namespace billow
