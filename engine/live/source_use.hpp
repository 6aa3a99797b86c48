#pragma once

#include "live/frame.hpp"
#include "live/slice.hpp"

namespace billow {

/// Returns how often in a frame, on average, each cell of the source is copied to the result. In 3D
/// the layer of `plane` has the mean along its normal. Frames without patches do not count.
Field source_use(const Grid& source, std::span<const std::shared_ptr<const Frame>> frames,
                 const Plane& plane);

}  // namespace billow
