#pragma once

#include <span>

#include "grid/field.hpp"

namespace billow {

/// Each coarse cell becomes the mean of the fine cells in it.
void downsample(const Field& fine, int factor, Field& coarse);

/// Each coarse face becomes the mean of the fine faces on it, in coarse cells per frame. That
/// keeps every flux, so a divergence-free field stays so.
void downsample(const FaceField& fine, int factor, FaceField& coarse);

struct Tap {
  int offset;
  float weight;
};

/// Applies `taps` along each axis in turn. Beyond the sides the last sample repeats. The faces on
/// the sides stay as they are along their own axis, so three even taps keep a velocity
/// divergence-free.
void filter(Field& field, std::span<const Tap> taps);

/// `passes` of the filter [1 2 1] / 4, each of which adds a variance of ½. It need not be whole,
/// and a small negative number sharpens.
void smooth(Field& field, float passes = 1);

}  // namespace billow
