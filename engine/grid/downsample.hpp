#pragma once

#include "grid/field.hpp"

namespace billow {

/// Each coarse cell becomes the mean of the fine cells in it.
void downsample(const Field& fine, int factor, Field& coarse);

/// Each coarse face becomes the mean of the fine faces on it, in coarse cells per frame. That
/// keeps every flux, so a divergence-free field stays so.
void downsample(const FaceField& fine, int factor, FaceField& coarse);

/// One [1 2 1] pass along each axis. Beyond the sides a cell repeats, and a face keeps its slope,
/// so a velocity stays divergence-free.
void smooth(Field& field);

}  // namespace billow
