#pragma once

#include "grid/field.hpp"
#include "grid/image.hpp"

namespace billow {

/// Resamples a picture with a Catmull-Rom filter. Transparent pixels lend it no colour.
Image resized_image(const Image& image, int width, int height);

/// Resamples a 2D field with a cubic filter, which may overshoot at edges.
Field resized(const Field& plane, const Grid& grid);

}  // namespace billow
