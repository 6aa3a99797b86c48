#pragma once

#include <vector>

#include "appearance/look_files.hpp"
#include "appearance/sheet.hpp"

namespace billow {

/// The exemplars of one frame on one sheet, at one level of the pyramid.
///
/// Patches are centred on its first pixels: the exemplars and, with `rotate`, their quarter turns.
/// With `orient`, turned copies follow, which are other views of the same patches and are counted
/// as those.
struct Atlas {
  static constexpr int turns = 16;

  Sheet sheet;
  int patches = 0;           ///< The pixels that may be centres.
  std::vector<int> turned;   ///< By turn and then by patch: where it is; empty without `orient`.
  std::vector<int> upright;  ///< The other way, by pixel.

  int pixel_of(int patch, int turn) const {
    return turned.empty() ? patch : turned[turn * patches + patch];
  }
  /// The patch that is `step` from another when both are turned so; -1 if there is none.
  int beside(int patch, int turn, glm::ivec2 step) const {
    const int pixel = pixel_of(patch, turn) + sheet.pixel_at(step);
    if (pixel < 0 || pixel >= sheet.pixels()) return -1;
    return upright.empty() ? pixel : upright[pixel];
  }
};

/// Into how many classes the parameter sorts the patches: 1 if there is no parameter.
int classes_of(const LookFiles& files);

/// The finest first. The picture is `height` pixels high, and would be `full_height` if it were no
/// preview. Throws `InputError` if an exemplar then is smaller than a patch.
std::vector<Atlas> make_atlases(const LookFiles& files, const AppearanceOptions& options,
                                int height, int full_height, int frame);

/// Only that check.
void check_exemplars_fit(const LookFiles& files, const AppearanceOptions& options, int full_height);

/// The blurred alpha of §4.2.
Field outline_of(const Field& alpha, const AppearanceOptions& options, int height, int full_height);

}  // namespace billow
