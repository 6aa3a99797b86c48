#include "import/read/dense_place.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <glm/ext/matrix_transform.hpp>

#include "core/error.hpp"
#include "formats/text.hpp"
#include "formats/volumes/coordinates.hpp"
#include "import/choose/dense_axes.hpp"

namespace billow {

DensePlace place_of(const Track& density, const std::string& letters) {
  const int dim = letters.find('z') == std::string::npos ? 2 : 3;
  DensePlace place;
  glm::dvec3 corner(0);
  glm::dvec3 cell(0);
  int known = 0;
  for (int axis = 0; axis < dim; ++axis) {
    std::vector<double> centres = coordinates_along("xyz"[axis], density, letters);
    const std::optional<RowExtent> extent = extent_of(centres);
    if (!extent) continue;
    place.coordinates[axis] = std::move(centres);
    corner[axis] = extent->start;
    cell[axis] = extent->cell;
    ++known;
  }
  if (density.header.layout.to_world) {
    if (density.declared_axes() == letters) place.to_world = density.header.layout.to_world;
  } else if (known == dim && std::ranges::none_of(density.header.layout.coordinates,
                                                  &GridHeader::Coordinate::is_only_an_order)) {
    if (dim == 2) {
      cell.z = cell.x;
      corner.z = -cell.z / 2;
    }
    place.to_world = glm::scale(glm::translate(glm::dmat4(1), corner), cell);
  }
  return place;
}

void take_flips(const std::string& flip, SequenceHeader& header) {
  const std::string letters = plain_word(flip) == "none" ? "" : plain_word(flip);
  if (letters.find_first_not_of(header.grid.dim() == 2 ? "xy, " : "xyz, ") != std::string::npos)
    throw InputError(
        fmt::format("files.flip takes none or some of its {} axes, such as y, and not \"{}\"",
                    header.grid.dim(), shortened(flip, 20)));
  for (int axis = 0; axis < 3; ++axis) {
    const std::vector<double>& centres = header.coordinates[axis];
    header.is_flipped[axis] = flip.empty() ? !centres.empty() && centres.back() < centres.front()
                                           : letters.find("xyz"[axis]) != std::string::npos;
  }
}

}  // namespace billow
