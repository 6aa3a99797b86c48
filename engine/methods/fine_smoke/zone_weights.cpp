#include "methods/fine_smoke/zone_weights.hpp"

#include "solver/placing.hpp"

namespace billow {

ZoneWeights::ZoneWeights(const Scene& scene, const Grid& grid, int frame) {
  constexpr float sharpest =
      6;  // In cells. The curl of a potential that ends more abruptly is a jet.
  for (Zone zone : scene.zones) {
    go_to_frame(zone, scene.context.clock.number_at(frame));
    const float cells_per_unit = glm::length(
        space_to_cells(zone.shape.space, grid, static_cast<float>(frame), scene.context)[0]);
    zones_.push_back({place_solid(zone.shape, grid, {.frame = frame}, scene.context), zone.weight,
                      std::max(zone.feather * cells_per_unit, sharpest)});
  }
}

float ZoneWeights::at(vec3 position) const {
  float weight = 1;
  for (const Placed& zone : zones_) {
    weight = glm::mix(zone.weight, weight,
                      glm::smoothstep(-0.5F, 0.5F, zone.shape.distance(position) / zone.feather));
  }
  return weight;
}

void ZoneWeights::apply(const Region& region, std::span<Field> fields) const {
  if (zones_.empty()) return;
  region.for_each([&](const Span& span) {
    for (ivec3 cell = span.start; cell.x < span.end(); ++cell.x) {
      const float weight = at(position_of(cell));
      for (Field& field : fields) field[cell] *= weight;
    }
  });
}

}  // namespace billow
