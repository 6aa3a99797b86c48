#pragma once

#include "appearance/appearance.hpp"

namespace billow {

struct LookFigures {
  double gradient_kept =
      0;  ///< The last frame's gradient energy inside the disc, over the first's.
  double warp_error =
      0;  ///< The mean RMS difference there between a frame and its warped predecessor.
  Image last;
};

/// Puts the look on a disc that a vortex turns, the faster the nearer its middle, as in Fig. 2 of
/// Jamriška et al. 2015. `radius` is in picture widths.
LookFigures judge_in_a_vortex(Appearance& appearance, int frames, float radius);

}  // namespace billow
