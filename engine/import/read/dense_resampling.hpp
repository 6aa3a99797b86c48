#pragma once

#include <glm/mat3x3.hpp>

#include "grid/array.hpp"

namespace billow {

/// A velocity in one array may have a layer of faces more than it has cells. Returns those cells,
/// which are a whole multiple or fraction of the density's if they can be.
ivec3 cells_under(ivec3 samples, const Grid& density);

/// Whether two sizes differ by no more than a layer of faces.
bool is_near(ivec3 a, ivec3 b);

/// Where the samples of a stored array lie in the domain.
struct StoredSamples {
  Box box;         ///< They cover these cells of the domain,
  ivec3 cells{0};  ///< with this many of their own.
  /// It is 1 if they lie on corners and the density in cells, −1 for the opposite, and else 0.
  int points = 0;
  bool on_faces = false;
  glm::mat3 to_domain_axes{1};  ///< It turns a stored vector.
};

/// Interpolates `values` to one channel of `out`, which is on the domain's grid.
void resample(const Array& values, const StoredSamples& stored, int channel, Array& out);

}  // namespace billow
