#pragma once

#include "grid/region.hpp"

namespace billow {

/// Each coarse cell becomes the mean of the fine cells in it.
void downsample(const Field& fine, int factor, Field& coarse);

/// Each coarse face becomes the mean of the fine faces on it, in coarse cells per frame. That
/// keeps every flux, so a divergence-free field stays so.
void downsample(const FaceField& fine, int factor, FaceField& coarse);

/// These two only write the samples of `coarse` that lie in `region`.
void downsample(const Field& fine, int factor, const Region& region, Field& coarse);
void downsample(const FaceField& fine, int factor, const Region& region, FaceField& coarse);

}  // namespace billow
