#include "import/read/even_cells.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <glm/ext/matrix_transform.hpp>
#include <limits>
#include <utility>

#include "formats/volumes/coordinates.hpp"
#include "grid/region.hpp"
#include "grid/size.hpp"
#include "import/flow_settings.hpp"

namespace billow {
namespace {

/// Returns rising `centres` in cells of their mean width, where even ones are at i + 0.5.
std::vector<double> in_mean_cells(std::vector<double> centres) {
  const std::optional<RowExtent> extent = extent_of(centres);
  if (!extent) return {};
  std::ranges::sort(centres);
  for (double& centre : centres) centre = (centre - extent->start) / extent->cell;
  return centres;
}

bool is_uneven(const std::vector<double>& coordinates) {
  constexpr double slightest = 0.1;  // In cells.
  double even = -0.5;
  return std::ranges::any_of(in_mean_cells(coordinates),
                             [&](double centre) { return std::abs(centre - ++even) > slightest; });
}

}  // namespace

EvenCells::EvenCells(const SequenceHeader& stored, Toggle regrid)
    : stored_(stored), header_(stored) {
  if (regrid != Toggle::off && !stored.keeps_its_cells) {
    flatten();
    if (!stored.to_world.empty()) choose_cubes(regrid);
  }
  if (header_.grid == stored.grid && !glm::any(is_evened_) && !glm::any(stored.is_flipped)) return;
  for (int axis = 0; axis < header_.grid.dim(); ++axis) places_[axis] = places_along(axis);
}

void EvenCells::flatten() {
  constexpr int least_breadth = 8;
  const ivec3 size = stored_.grid.size();
  std::array<int, 3> order{0, 1, 2};
  std::ranges::sort(order, {},
                    [&](int axis) { return std::pair(size[axis] < fewest_cells, axis); });
  if (stored_.grid.dim() == 2 || size[order[2]] >= fewest_cells ||
      std::min(size[order[0]], size[order[1]]) < least_breadth)
    return;
  from_axis_ = order;
  layers_ = size[order[2]];
  header_.grid = Grid(2, {size[order[0]], size[order[1]], 1});
  header_.origin = {stored_.origin[order[0]], stored_.origin[order[1]], stored_.origin[order[2]]};
  for (glm::dmat4& to_world : header_.to_world) {
    const glm::dvec4 across = glm::normalize(to_world[order[2]]) * glm::length(to_world[order[0]]);
    const glm::dvec4 corner =
        to_world[3] + (to_world[order[2]] * static_cast<double>(layers_) - across) / 2.0;
    to_world = {to_world[order[0]], to_world[order[1]], across, corner};
  }
  header_.notes.push_back(
      fmt::format("it is only {} cells thick along {}, so their mean is taken as a flat flow; "
                  "files.regrid=off keeps them",
                  layers_, "xyz"[order[2]]));
  if (!stored_.axes_are_certain)
    header_.notes.back() += ", and a t in files.axes makes frames of them";
}

void EvenCells::choose_cubes(Toggle regrid) {
  constexpr double most_stretch = 1.1;
  constexpr double most_growth = 16;
  // An uneven axis gives way a little, so that an even one can keep its cells.
  constexpr double give = 1.5;
  const int dim = header_.grid.dim();
  glm::dvec3 widths(1);
  glm::bvec3 uneven(false);
  double side = std::numeric_limits<double>::max();
  double widest = 0;
  for (int axis = 0; axis < dim; ++axis) {
    widths[axis] = glm::length(header_.to_world.front()[axis]);
    uneven[axis] = is_uneven(stored_.coordinates[from_axis_[axis]]);
    side = std::min(side, widths[axis]);
    widest = std::max(widest, widths[axis]);
  }
  if (!glm::any(uneven) && widest <= most_stretch * side) return;
  double even_side = std::numeric_limits<double>::max();
  for (int axis = 0; axis < dim; ++axis)
    even_side = uneven[axis] ? even_side : std::min(even_side, widths[axis]);
  if (even_side <= give * side) side = even_side;

  const glm::dvec3 before = header_.grid.size();
  glm::dvec3 size(1);
  for (int axis = 0; axis < dim; ++axis)
    size[axis] = std::max(std::round(before[axis] * widths[axis] / side), 1.0);
  const double growth = size.x * size.y * size.z / (before.x * before.y * before.z);
  const bool fits = std::max({size.x, size.y, size.z}) <= Grid::longest_side;
  if (regrid == Toggle::automatic && (growth > most_growth || !fits)) {
    header_.notes.push_back(
        fmt::format("its cells are taken for cubes, though true ones would be {:.3g} times as "
                    "many; files.regrid=on makes those",
                    growth));
    return;
  }
  check_readable_size(size, 1 + dim);
  is_evened_ = uneven;
  header_.grid = Grid(dim, size);
  const glm::dvec3 refinement = size / before;
  header_.origin = glm::dvec3(header_.origin) * refinement;
  for (glm::dmat4& to_world : header_.to_world)
    to_world = glm::scale(to_world,
                          {1 / refinement.x, 1 / refinement.y, 1 / refinement[dim == 2 ? 0 : 2]});
  gains_ = refinement / refinement.x;
  header_.usual_scale *= refinement.x;
  if (header_.scale) *header_.scale *= refinement.x;
  for (VelocityUnit& unit : header_.other_units) unit.scale *= refinement.x;
  header_.notes.push_back(
      fmt::format("its {} cells are {}, and are resampled to cubes; files.regrid=off keeps them",
                  describe(stored_.grid), glm::any(uneven) ? "uneven" : "stretched"));
}

std::vector<float> EvenCells::places_along(int axis) const {
  const int from = from_axis_[axis];
  const double cells = stored_.grid.size()[from];
  const int halves = 2 * header_.grid.size()[axis];
  const std::vector<double> centres =
      is_evened_[axis] ? in_mean_cells(stored_.coordinates[from]) : std::vector<double>();
  std::vector<float> places;
  for (int half = 0; half < halves; ++half) {
    double place = cells * half / halves;
    if (!centres.empty()) {
      const auto after = std::upper_bound(centres.begin() + 1, centres.end() - 1, place);
      place = static_cast<double>(after - centres.begin()) - 0.5 +
              (place - after[-1]) / (after[0] - after[-1]);
    }
    places.push_back(static_cast<float>(stored_.is_flipped[from] ? cells - place : place));
  }
  return places;
}

Array EvenCells::resampled(Array stored) const {
  if (places_[0].empty() || stored.empty()) return stored;
  const int dim = header_.grid.dim();
  const bool is_velocity = stored.channels > 1;
  Array even(header_.grid, is_velocity ? dim : 1);
  for_each_cell(Region(even.grid.cells()), [&](ivec3 cell) {
    for (int channel = 0; channel < even.channels; ++channel) {
      vec3 place(0);
      for (int axis = 0; axis < dim; ++axis) {
        const bool is_on_a_face = is_velocity && axis == channel && header_.on_faces == true;
        place[from_axis_[axis]] = is_on_a_face ? places_[axis][2 * Index{cell[axis]}]
                                               : places_[axis][2 * cell[axis] + 1] - 0.5F;
      }
      float sum = 0;
      for (int layer = 0; layer < layers_; ++layer, ++place[from_axis_[2]])
        sum += stored.sample(place, is_velocity ? from_axis_[channel] : 0);
      even.at(cell)[channel] =
          (is_velocity ? gains_[channel] : 1) * sum / static_cast<float>(layers_);
    }
  });
  return even;
}

}  // namespace billow
