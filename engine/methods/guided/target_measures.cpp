#include "methods/guided/target_measures.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

#include "grid/calculus.hpp"
#include "methods/patches/bands.hpp"

namespace billow {
namespace {

/// Returns how fast the flow gains speed along itself at a cell that moves, or 0 if it loses speed.
float stretching_at(const Block<vec3>& flow, ivec3 cell) {
  const vec3 heading = glm::normalize(flow[cell]);
  const Strides step = flow.strides();
  const vec3* here = &flow[cell];
  vec3 change(0);
  for (int axis = 0; axis < 3; ++axis) {
    change += heading[axis] * (here[cell[axis] + 1 < flow.size[axis] ? step[axis] : 0] -
                               here[cell[axis] > 0 ? -step[axis] : 0]);
  }
  return std::max(glm::dot(heading, change) / 2, 0.0F);
}

}  // namespace

TargetMeasures measure_target(const FlowFrame& target) {
  constexpr float share_of_peak = 0.03F;
  const float threshold = share_of_peak * peak(target.density);
  TargetMeasures measures{
      .threshold = threshold,
      .speed = static_cast<float>(speed_in_smoke(target.density, target.velocity, threshold)),
      .relative_speed = Field(target.density.grid()),
      .stretching = Field(target.density.grid())};
  const Block<vec3> flow = centre_velocities(target.velocity);
  for_each_cell(Region(flow.cells()), [&](ivec3 cell) {
    const float speed = glm::length(flow[cell]);
    if (speed < 1e-12F) return;
    measures.relative_speed[cell] = std::min(speed / (measures.speed + 1e-20F), 2.0F);
    measures.stretching[cell] = stretching_at(flow, cell);
  });
  const double cells = Region(target.density.samples()).fold<double>([&](const Span& row) {
    const float* values = &target.density[row.start];
    return static_cast<double>(
        std::count_if(values, values + row.length, [&](float value) { return value > threshold; }));
  });
  measures.width = static_cast<float>(std::pow(cells, 1.0 / target.density.grid().dim()));
  return measures;
}

}  // namespace billow
