#pragma once

#include <string>

namespace billow {

/// The number in the name of a frame's file. It may be negative, or have a fraction.
using FrameNumber = double;

inline constexpr int most_frames = 100'000;  ///< No run is longer.

/// Writes it with at least `digits` before any point, as Blender does: 0007, -0007 or 0007.5.
std::string padded(FrameNumber number, int digits = 4);

}  // namespace billow
