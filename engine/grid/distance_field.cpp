#include "grid/distance_field.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <glm/geometric.hpp>
#include <vector>

#include "core/parallel.hpp"

namespace billow {
namespace {

constexpr float unreached = 1e6F;

/// Solves |∇d| = 1 in a cell, given the least of its neighbours along each axis.
float distance_beyond(std::array<float, 3> nearest) {
  std::ranges::sort(nearest);
  const auto [a, b, c] = nearest;
  if (a + 1 <= b) return a + 1;
  const float of_two = (a + b + std::sqrt(2 - (a - b) * (a - b))) / 2;
  if (of_two <= c) return of_two;
  const float spread = (a - b) * (a - b) + (a - c) * (a - c) + (b - c) * (b - c);
  return (a + b + c + std::sqrt(std::max(3 - spread, 0.0F))) / 3;
}

}  // namespace

float DistanceField::at(vec3 offset) const {
  const vec3 last(distances.grid.size() - 1);
  vec3 place = offset + last / 2.0F;
  if (distances.grid.dim() == 2) place.z = 0;
  return distances.sample(place) + glm::distance(place, glm::clamp(place, vec3(0), last));
}

void extend_distances(float band, Array& distances) {
  const ivec3 size = distances.grid.size();
  const std::array strides{Index{1}, distances.index({0, 1, 0}), distances.index({0, 0, 1})};
  std::vector<float> lengths(distances.values.size());
  std::ranges::transform(distances.values, lengths.begin(), [&](float distance) {
    return std::abs(distance) < band ? std::abs(distance) : unreached;
  });
  for_each_cell({ivec3(0), distances.grid.each_axis(2, 1)}, [&](ivec3 is_reversed) {
    throw_if_stopped();
    for_each_cell(distances.grid.cells(), [&](ivec3 count) {
      const ivec3 cell = count + is_reversed * (size - 1 - 2 * count);
      const Index index = distances.index(cell);
      if (std::abs(distances.values[index]) < band) return;
      std::array<float, 3> nearest{};
      for (int axis = 0; axis < 3; ++axis) {
        nearest[axis] =
            std::min(cell[axis] > 0 ? lengths[index - strides[axis]] : unreached,
                     cell[axis] + 1 < size[axis] ? lengths[index + strides[axis]] : unreached);
      }
      // Most cells are settled by an earlier sweep.
      if (std::ranges::min(nearest) + 0.5F < lengths[index])
        lengths[index] = std::min(lengths[index], distance_beyond(nearest));
    });
  });
  for (std::size_t i = 0; i < lengths.size(); ++i)
    distances.values[i] = std::copysign(lengths[i], distances.values[i]);
}

}  // namespace billow
