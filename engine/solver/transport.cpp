#include "solver/transport.hpp"

#include <glm/geometric.hpp>

#include "grid/calculus.hpp"
#include "solver/advection.hpp"

namespace billow {
namespace {

/// Interpolates `density` at the start of the path that ends in `cell`, from only those samples
/// that no solid separates from the cell. Returns nothing if that is all of them.
std::optional<float> sample_in_sight(const Field& density, ivec3 cell, vec3 path,
                                     std::span<const Solid> solids) {
  const Grid& grid = density.grid();
  const vec3 origin = glm::clamp(vec3(cell) - path, vec3(0), vec3(grid.size() - 1));
  const ivec3 base = glm::min(ivec3(origin), grid.size() - grid.each_axis(2, 1));
  float sum = 0;
  float weights = 0;
  bool hidden = false;
  for_each_cell({base, base + grid.each_axis(2, 1)}, [&](ivec3 corner) {
    // The sample is a step old, so it is set against where the solid was then.
    if (std::any_of(solids.begin(), solids.end(), [&](const Solid& solid) {
          return solid.blocks(position_of(cell), position_of(corner) + solid.velocity);
        })) {
      hidden = true;
      return;
    }
    const vec3 nearness = 1.0F - glm::abs(origin - vec3(corner));
    const float weight = nearness.x * nearness.y * nearness.z;
    sum += weight * density[corner];
    weights += weight;
  });
  if (!hidden) return std::nullopt;
  if (weights > 1e-3F) return sum / weights;
  // The whole path is blocked: the cell keeps its smoke, unless a solid has just swept over it.
  const bool swept = std::any_of(solids.begin(), solids.end(), [&](const Solid& solid) {
    return solid.blocks(position_of(cell), position_of(cell) + solid.velocity);
  });
  return swept ? 0 : density[cell];
}

/// Advection reads straight through solids. Near them, this redoes the cells for which it did.
void stop_at_solids(const TransportStep& step, const CarriedScalar& scalar, Field& next) {
  constexpr float cell_diagonal = 1.75F;
  const Field& old = scalar.values;
  const float kept = scalar.retention;
  for (const Solid& solid : step.solids) {
    const float farthest =
        glm::length(step.longest_path) + glm::length(solid.velocity) + cell_diagonal;
    for_cells_near(solid, farthest, scalar.region, [&](ivec3 cell, float distance) {
      if (distance < 0 || (next[cell] == 0 && old[cell] == 0)) return;
      const vec3 path = step.way_to(cell);
      if (distance > glm::length(path - solid.velocity) + cell_diagonal) return;
      if (const std::optional<float> seen = sample_in_sight(old, cell, path, step.solids)) {
        next[cell] = std::abs(*seen * kept) < scalar.cutoff ? 0 : *seen * kept;
      }
    });
  }
}

}  // namespace

vec3 TransportStep::way_to(ivec3 cell) const {
  return trace != nullptr ? trace->way_to(cell) : duration * velocity_at_centre(*velocity, cell);
}

void Transport::carry(const TransportStep& step, const CarriedScalar& scalar, Field& next) {
  const AdvectionOptions options{.scheme = scheme_,
                                 .duration = step.duration,
                                 .open = scalar.open,
                                 .retention = scalar.retention,
                                 .cutoff = scalar.cutoff};
  if (step.trace != nullptr) {
    step.trace->carry(scalar.values, scalar.region, options, next);
  } else {
    Scratch<Field> first_pass(pool_, next.grid(), scalar.region);
    advect(scalar.values, *step.velocity, scalar.region, options, first_pass, next);
  }
  stop_at_solids(step, scalar, next);
}

}  // namespace billow
