#pragma once

#include <cstdint>

namespace billow {

/// Returns the sum of squared differences between two square patches with eight bytes per pixel.
/// Each patch is given by its centre pixel and the width of its image.
using PatchDifference = int (*)(const std::uint8_t* a, int a_width, const std::uint8_t* b,
                                int b_width);

/// Returns this processor's fastest kernel for a patch side of 3, 5, 7 or 9.
PatchDifference patch_difference(int side);

}  // namespace billow
