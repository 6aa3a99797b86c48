#pragma once

#include "appearance/appearance.hpp"

namespace billow {

struct LookMetrics {
  /// The last frame's gradient energy inside the disc, divided by the first frame's.
  double gradient_kept = 0;
  /// The mean RMS difference inside the disc between a frame and its warped predecessor.
  double warp_error = 0;
  Image last;
};

/// Measures the look on a disc in a vortex that spins fastest at its centre, as in Fig. 2 of
/// Jamriška et al. 2015. `radius` is in picture widths.
LookMetrics measure_in_vortex(Appearance& appearance, int frames, float radius);

}  // namespace billow
