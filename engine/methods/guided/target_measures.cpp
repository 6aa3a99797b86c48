#include "methods/guided/target_measures.hpp"

#include <glm/geometric.hpp>

#include "grid/calculus.hpp"
#include "methods/guided/pyramid.hpp"
#include "methods/patches/bands.hpp"

namespace billow {

float smoke_threshold(const Field& density) {
  constexpr float share_of_peak = 0.03F;
  return share_of_peak * peak(density);
}

TargetMeasures measure_target(const FlowFrame& target) {
  const float threshold = smoke_threshold(target.density);
  TargetMeasures measures{
      .threshold = threshold,
      .speed = static_cast<float>(speed_in_smoke(target.density, target.velocity, threshold)),
      .vorticity = vorticity_in_smoke(target.velocity, 1, Region(target.density.samples()),
                                      {target.density, threshold}),
      .relative_speed = Field(target.density.grid())};
  for_each_cell(Region(target.density.samples()), [&](ivec3 cell) {
    vec3 velocity(0);
    for (const Field& u : target.velocity)
      velocity[u.stagger()] = (u[cell] + u[cell + unit(u.stagger())]) / 2;
    measures.relative_speed[cell] =
        std::min(glm::length(velocity) / (measures.speed + 1e-20F), 1.0F);
  });
  return measures;
}

}  // namespace billow
