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

/// The brightness of a picture where it is `inside`, with its alpha multiplied in.
struct ToneMetrics {
  double mean = 0;
  double contrast = 0;  ///< This is its standard deviation,
  double detail = 0;    ///< and this its RMS gradient per pixel.
};
ToneMetrics measure_tones(const Image& picture, FunctionRef<bool(ivec3)> inside);

/// The same for the interior of the exemplars, at the size at which they are used.
ToneMetrics measure_exemplar(const LookFiles& files, const AppearanceOptions& options, int height);

}  // namespace billow
