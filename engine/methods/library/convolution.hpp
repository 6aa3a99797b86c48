#pragma once

#include <span>

namespace billow {

/// Where the windows of a convolution lie in an input whose channels are side by side. A window is
/// a few runs of adjacent values.
struct Windows {
  std::span<const int> starts;
  std::span<const int> runs;  ///< The offset of each run from the start of its window.
  int run_length = 0;
};

/// Writes `maps` values for each window; `maps` must be a multiple of four. `weights` holds `maps`
/// weights for each input value of a window.
void convolve(const float* input, const Windows& windows, const float* weights, int maps,
              float* output);

}  // namespace billow
