#pragma once

#include <span>
#include <string>

#include "render/image.hpp"

namespace billow {

/// Whether a picture's alpha says nothing. Editors leave stray values just short of full.
bool is_opaque(const Image& image);

/// Takes opaque `frames` to show something over a plain background, and removes that. Returns what
/// it did, as the end of a sentence.
std::string derive_alpha(std::span<Image> frames);

}  // namespace billow
