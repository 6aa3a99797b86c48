#include "formats/volumes/vtk_grid.hpp"

#include <algorithm>
#include <cmath>
#include <glm/ext/matrix_transform.hpp>
#include <utility>

#include "core/error.hpp"
#include "formats/volumes/coordinates.hpp"
#include "formats/volumes/dense.hpp"

namespace billow {
namespace {

/// Returns the places of the samples along an axis. A point, and a cell with no thickness, lies at
/// the centre of one of Billow's cells.
std::vector<double> centres_along(const VtkGrid& grid, int axis, double spacing, bool on_points) {
  std::vector<double> row = grid.coordinates[axis];
  const bool is_even = row.empty();
  for (int i = grid.points.lo[axis]; is_even && i < grid.points.hi[axis]; ++i)
    row.push_back(i * spacing);
  return on_points || row.size() == 1 ? row : centres_between(row);
}

}  // namespace

VtkGrid::VtkGrid(const std::vector<double>& extent) {
  constexpr double farthest = 1 << 29;
  const glm::dvec3 first(extent[0], extent[2], extent[4]);
  const glm::dvec3 last(extent[1], extent[3], extent[5]);
  if (!glm::all(glm::lessThanEqual(first, last))) throw InputError("its extent is empty");
  check_readable_size(glm::max(last - first, 1.0), 1);
  if (glm::length(first) > farthest) throw InputError("its extent is damaged");
  points = {first, ivec3(last) + 1};
}

Box VtkGrid::samples(bool on_points) const {
  return {points.lo, on_points ? points.hi : glm::max(points.hi - 1, points.lo + 1)};
}

// A flat grid may lie in any plane, whose axes become x and y.
GridHeader VtkGrid::describe(GridHeader array, bool on_points) const {
  // VTK's own arrays say which samples are hidden or repeated. Only one marks solids.
  if (array.channels < 1 || array.channels > most_components ||
      (array.name.starts_with("vtk") && array.name != "vtkValidPointMask"))
    array.kind = GridHeader::Kind::other;
  if (array.kind == GridHeader::Kind::other) return {.name = array.name, .kind = array.kind};
  const ivec3 size = samples(on_points).size();
  array.shape = {size.z, size.y, size.x, array.channels};
  GridHeader::Layout& layout = array.layout;
  layout = {.has_world_vectors = true, .is_on_points = on_points, .times = times};

  std::array<int, 3> order{0, 1, 2};
  std::ranges::sort(order, {}, [&](int axis) { return std::pair(size[axis] == 1, axis); });
  std::string letters = "---";
  for (int place = 0; place < 3 && size[order[place]] > 1; ++place)
    letters[order[place]] = "xyz"[place];
  layout.axes = long_axis_letters(array.shape, std::string(letters.rbegin(), letters.rend()) + 'c');
  if (size[order[2]] == 1) layout.plane = {"xyz"[order[0]], "xyz"[order[1]]};

  // A direction that only mirrors is a spacing that falls.
  const glm::dvec3 diagonal(direction[0][0], direction[1][1], direction[2][2]);
  const bool only_mirrors = diagonal.x * diagonal.y * diagonal.z == -1;
  glm::dvec3 corner(0);
  glm::dvec3 cell(1);
  for (const int axis : order) {
    const double step = spacing[axis] * (only_mirrors ? diagonal[axis] : 1);
    std::vector<double> centres = centres_along(*this, axis, step, on_points);
    // Writers give a flat grid any thickness, even none.
    const std::optional<RowExtent> extent =
        size[axis] > 1 ? extent_of(centres)
                       : RowExtent{centres.front() - cell[order[0]] / 2, cell[order[0]]};
    if (!extent) throw InputError("its spacing or its coordinates are damaged");
    corner[axis] = extent->start;
    cell[axis] = extent->cell;
    if (size[axis] > 1)
      layout.coordinates.push_back({.letter = "xyz"[axis],
                                    .axis = static_cast<int>(layout.axes.find(letters[axis])),
                                    .values = std::move(centres)});
  }
  const glm::dmat4 turned =
      glm::translate(glm::dmat4(1), origin) * glm::dmat4(only_mirrors ? glm::dmat3(1) : direction);
  const glm::dmat4 matrix = glm::scale(glm::translate(turned, corner), cell);
  if (!std::isnormal(static_cast<float>(glm::length(matrix[0]) * glm::length(matrix[1]))) ||
      !std::isnormal(glm::determinant(matrix)) || !std::isfinite(glm::length(matrix[3])))
    throw InputError("its spacing or its direction is damaged");
  layout.to_world = glm::dmat4(matrix[order[0]], matrix[order[1]], matrix[order[2]], matrix[3]);
  return array;
}

}  // namespace billow
