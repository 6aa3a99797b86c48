#pragma once

#include <span>
#include <string>

#include "grid/image.hpp"

namespace billow {

/// Whether every pixel is opaque or nearly so. Image editors leave stray alphas just below 255.
bool is_opaque(const Image& image);

/// Multiplies the alpha of `frames` by the brightness and the alpha of `mask`, which has their
/// size.
void apply_mask(const Image& mask, std::span<Image> frames);

/// Keys out the plain or evenly graded background of opaque `frames`. Returns a description of what
/// it did, worded as the end of a sentence.
std::string derive_alpha(std::span<Image> frames);

}  // namespace billow
