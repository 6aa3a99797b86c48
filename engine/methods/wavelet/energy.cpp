#include "methods/wavelet/energy.hpp"

#include <glm/geometric.hpp>
#include <glm/vec2.hpp>

#include "grid/filter.hpp"
#include "grid/interpolation.hpp"

namespace billow {

Array kinetic_energy(const FlowFrame& flow) {
  constexpr float unknown = -1;
  const Grid& grid = flow.density.grid();
  Array energy(grid, 1);
  std::vector<ivec3> inside;
  for_each_cell(grid.cells(), [&](ivec3 cell) {
    const auto touches = [&](const Solid& solid) {
      return solid.distance(position_of(cell)) < 0.5F;
    };
    const bool is_blocked = (flow.obstacles != nullptr && (*flow.obstacles)[cell] > 0) ||
                            std::any_of(flow.solids.begin(), flow.solids.end(), touches);
    const vec3 speed = interpolate(flow.velocity, position_of(cell));
    *energy.at(cell) = is_blocked ? unknown : glm::dot(speed, speed) / 2;
    if (is_blocked) inside.push_back(cell);
  });

  // Each pass extends the energy one cell into the obstacles, until no more cells are filled.
  for (std::size_t left = 0; std::exchange(left, inside.size()) != inside.size();) {
    const Array before = energy;
    std::erase_if(inside, [&](ivec3 cell) {
      glm::vec2 sum_and_count(0);
      for (int side = 0; side < 2 * grid.dim(); ++side) {
        const float value =
            *before.at(grid.cells().nearest(cell + (side % 2 == 0 ? -1 : 1) * unit(side / 2)));
        if (value != unknown) sum_and_count += glm::vec2(value, 1);
      }
      if (sum_and_count.y > 0) *energy.at(cell) = sum_and_count.x / sum_and_count.y;
      return sum_and_count.y > 0;
    });
  }
  for (const ivec3 cell : inside) *energy.at(cell) = 0;
  return energy;
}

Field eddy_speed(const FlowFrame& flow, const FinestBand& band) {
  Array finest = band(kinetic_energy(flow));
  for (float& value : finest.values) value = std::abs(value);
  Field speed(finest.grid);
  copy_to(finest, speed);
  smooth(speed);  // A wavelet coefficient passes through zero in the middle of an eddy.
  for_each_cell(speed.samples(), [&](ivec3 cell) { speed[cell] = std::sqrt(2 * speed[cell]); });
  return speed;
}

}  // namespace billow
