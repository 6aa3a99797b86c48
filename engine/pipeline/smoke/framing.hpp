#pragma once

#include "methods/smoke_setup.hpp"
#include "render/rays.hpp"

namespace billow {

/// Finds the part of a 3D domain that the target's smoke and flame fill in the first `frames`. It
/// simulates the target for that, or reads some of its frames.
Framing frame_the_smoke(const SmokeSetup& run, int frames);
/// The same for a single frame.
Framing frame_the_smoke(const Field& density, std::span<const Channel> channels);

}  // namespace billow
