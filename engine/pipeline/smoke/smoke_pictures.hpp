#pragma once

#include "grid/linear_image.hpp"
#include "pipeline/smoke/smoke_shot.hpp"
#include "render/volume.hpp"

namespace billow {

DensityIs meaning_of_density(const SmokeSetup& run, Role role);
Subject subject_of(const FlowFrame& frame, const SmokeSetup& run, Role role);

/// Draws with the light and the camera that `preset` has at `frame`, `height` pixels high. `spare`
/// keeps the memory of the voxels from one picture to the next.
LinearImage draw_smoke(const Subject& subject, const Preset& preset, FrameNumber frame,
                       const Framing& framing, int height, Array* spare = nullptr);
/// Draws fields that belong to no run, as the pictures of `preset` would show them.
Image draw_fields(const Field& density, std::span<const Channel> channels, const Preset& preset,
                  FrameNumber frame);
/// Draws the obstacles of the result over a picture of its look.
Image look_with_obstacles(Image look, std::span<const Solid> solids, const SmokeShot& shot,
                          int frame);

}  // namespace billow
