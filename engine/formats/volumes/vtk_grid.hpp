#pragma once

#include <array>
#include <glm/mat3x3.hpp>
#include <string>
#include <vector>

#include "formats/volumes/grid_header.hpp"

namespace billow {

/// The points of a VTK image or rectilinear grid, in either of VTK's formats.
struct VtkGrid {
  static constexpr int most_components = 64;

  /// `extent` has the first and the last index along each axis. Throws `InputError` if it is empty
  /// or beyond the limits.
  explicit VtkGrid(const std::vector<double>& extent);

  /// Returns the indices of its points or of its cells.
  Box samples(bool on_points) const;
  /// Returns the header of one of its arrays. Throws `InputError` if its place is damaged.
  GridHeader describe(GridHeader array, bool on_points) const;

  Box points;
  glm::dvec3 origin{0};
  glm::dvec3 spacing{1};
  glm::dmat3 direction{1};
  std::array<std::vector<double>, 3> coordinates;  ///< A rectilinear grid has these instead.
  std::vector<double> times;                       ///< It has one, or none.
};

}  // namespace billow
