#pragma once

#include <vector>

#include "appearance/look_files.hpp"
#include "appearance/search_image.hpp"

namespace billow {

/// The `Sheets` of a look packed into one image, at one level of the pyramid.
///
/// The first `patches` pixels are the patch centres. They hold the exemplars and, with `rotate`,
/// their quarter turns. With `orient`, rotated copies follow. A patch in such a copy counts as a
/// use of the upright patch.
struct Atlas {
  /// The number of orientations in a full circle, with `orient`.
  static constexpr int rotations = 16;

  SearchImage image;
  int patches = 0;  ///< The number of pixels that may be patch centres.
  /// The pixel of each patch in each rotated copy, indexed by rotation and then by patch. It is
  /// empty without `orient`.
  std::vector<int> rotated;
  std::vector<int> upright;  ///< The upright patch that each pixel shows.
  /// The image is a column of square tiles. This has the one that is a frame later for each.
  std::vector<int> later_tiles;
  float extent = 0;  ///< The smallest exemplar is about this many pixels across.

  int tile_pixels() const { return image.width() * image.width(); }
  /// Returns the same place a frame later in its video.
  int later(int patch) const {
    return later_tiles[patch / tile_pixels()] * tile_pixels() + patch % tile_pixels();
  }

  int pixel_of(int patch, int rotation) const {
    return rotated.empty() ? patch : rotated[rotation * patches + patch];
  }
  /// Returns the patch that lies `step` from `patch` in the rotated copy `rotation`, or -1 if there
  /// is none.
  int neighbour_of(int patch, int rotation, glm::ivec2 step) const {
    const int pixel = pixel_of(patch, rotation) + image.pixel_at(step);
    if (pixel < 0 || pixel >= image.pixels()) return -1;
    return upright.empty() ? pixel : upright[pixel];
  }
};

/// Builds the pyramid of atlases, finest first. The picture is `height` pixels high, which is less
/// than `full_height` in a preview. Throws as `check_exemplars_fit` does.
std::vector<Atlas> make_atlases(const LookFiles& files, const AppearanceOptions& options,
                                int height, int full_height);

/// Returns about how many pixels the finest atlas has.
double atlas_pixels(const LookFiles& files, const AppearanceOptions& options, int full_height);

/// Throws `InputError` if a scaled exemplar is smaller than a patch, or if the atlas would be too
/// large.
void check_exemplars_fit(const LookFiles& files, const AppearanceOptions& options, int full_height);

/// Returns the blurred alpha that separates boundary from interior (§4.2 of Jamriška et al. 2015).
Field blurred_alpha_of(const Field& alpha, const AppearanceOptions& options, int height,
                       int full_height);

}  // namespace billow
