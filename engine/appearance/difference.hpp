#pragma once

#include <cstdint>

namespace billow {

/// The sum of the squared differences between two square patches of pixels of eight bytes. Each is
/// given by its middle and by the pixels in a row of its picture.
using PatchDifference = int (*)(const std::uint8_t* a, int a_width, const std::uint8_t* b,
                                int b_width);

/// For a side of 3, 5, 7 or 9, and this processor.
PatchDifference patch_difference(int side);

}  // namespace billow
