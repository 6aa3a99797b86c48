#include "methods/guided/target_measures.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

#include "grid/calculus.hpp"
#include "methods/patches/bands.hpp"

namespace billow {

TargetMeasures measure_target(const FlowFrame& target) {
  constexpr float share_of_peak = 0.03F;
  const float threshold = share_of_peak * peak(target.density);
  TargetMeasures measures{
      .threshold = threshold,
      .speed = static_cast<float>(speed_in_smoke(target.density, target.velocity, threshold)),
      .relative_speed = Field(target.density.grid())};
  for_each_cell(Region(target.density.samples()), [&](ivec3 cell) {
    const vec3 velocity = velocity_at_centre(target.velocity, cell);
    measures.relative_speed[cell] =
        std::min(glm::length(velocity) / (measures.speed + 1e-20F), 2.0F);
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
