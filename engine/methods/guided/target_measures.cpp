#include "methods/guided/target_measures.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

#include "grid/calculus.hpp"
#include "methods/patches/bands.hpp"

namespace billow {
namespace {

/// Returns how fast the flow gains speed along itself at a cell that moves, or 0 if it loses speed.
float stretching_at(const FaceField& flow, ivec3 cell) {
  const Box cells = flow.grid().cells();
  const vec3 heading = glm::normalize(velocity_at_centre(flow, cell));
  vec3 change(0);
  for (int axis = 0; axis < flow.dim(); ++axis) {
    change += heading[axis] * (velocity_at_centre(flow, cells.nearest(cell + unit(axis))) -
                               velocity_at_centre(flow, cells.nearest(cell - unit(axis))));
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
  for_each_cell(Region(target.density.samples()), [&](ivec3 cell) {
    const float speed = glm::length(velocity_at_centre(target.velocity, cell));
    if (speed < 1e-12F) return;
    measures.relative_speed[cell] = std::min(speed / (measures.speed + 1e-20F), 2.0F);
    measures.stretching[cell] = stretching_at(target.velocity, cell);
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
