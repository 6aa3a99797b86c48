#include "solver/solid.hpp"

#include <limits>
#include <numbers>

#include "solver/units.hpp"

namespace billow {
namespace {

float largest(vec3 v) { return std::max({v.x, v.y, v.z}); }

vec3 centre_at(const Shape& keyed, const Units& units, float frames, const FrameClock& clock) {
  const Shape shape = at_frame(keyed, clock.number_at(frames));
  const float time = frames / frames_per_second;
  float phase = 2 * std::numbers::pi_v<float> * time / shape.period;
  vec3 travel = shape.velocity * time;
  if (const Keyframes* period = shape.animation.find(&shape, &shape.period))
    phase = static_cast<float>(2 * std::numbers::pi * clock.cycles(*period, frames));
  if (const Keyframes* velocity = shape.animation.find(&shape, &shape.velocity))
    travel = clock.integral(*velocity, frames, [](vec3 speed) { return speed; });
  return units.place(shape.position) + units.offset(travel + shape.swing * std::sin(phase));
}

}  // namespace

float Solid::radius() const { return largest(half * round); }

float Solid::distance(vec3 point) const {
  const vec3 offset = glm::abs(point - centre);
  const bool has_round_axes = radius() > 0;
  // How far outside the point is on each axis, where the round axes count as one.
  const float radial = has_round_axes ? glm::length(offset * round) - radius() : -largest(half);
  const vec3 flat = glm::mix(offset - half, vec3(-largest(half)), round);
  const float deepest = std::max(radial, largest(flat));
  if (deepest <= 0) return deepest;
  const vec3 outside = glm::max(flat, 0.0F);
  return std::sqrt(glm::dot(outside, outside) + std::max(radial, 0.0F) * std::max(radial, 0.0F));
}

vec3 Solid::normal(vec3 point) const {
  const vec3 offset = point - centre;
  const float radial = glm::length(offset * round);
  vec3 result = radial > 0 ? offset * round / radial : vec3(0, 1, 0);
  float nearest = radius() > 0 ? radial - radius() : -largest(half);
  for (int axis = 0; axis < 3; ++axis) {
    const float beyond = std::abs(offset[axis]) - half[axis];
    if (round[axis] == 0 && beyond > nearest) {
      nearest = beyond;
      result = vec3(unit(axis)) * std::copysign(1.0F, offset[axis]);
    }
  }
  return result;
}

std::optional<Solid::Hit> Solid::intersect(vec3 origin, vec3 direction) const {
  constexpr float far = std::numeric_limits<float>::max();
  const vec3 from = origin - centre;
  Hit hit{-far, far};
  const auto narrow = [&](float middle, float reach) {
    hit = {std::max(hit.enter, middle - reach), std::min(hit.leave, middle + reach)};
  };
  for (int axis = 0; axis < 3; ++axis) {
    if (direction[axis] != 0) {
      narrow(-from[axis] / direction[axis], half[axis] / std::abs(direction[axis]));
    } else if (std::abs(from[axis]) > half[axis]) {
      return std::nullopt;
    }
  }
  const float speed_squared = glm::dot(direction * round, direction);
  const float closest = speed_squared > 0 ? -glm::dot(from * round, direction) / speed_squared : 0;
  const vec3 miss = (from + closest * direction) * round;
  const float room = radius() * radius() - glm::dot(miss, miss);
  if (room < 0) return std::nullopt;
  if (speed_squared > 0) narrow(closest, std::sqrt(room / speed_squared));
  return hit.enter <= hit.leave ? std::optional(hit) : std::nullopt;
}

bool Solid::blocks(vec3 from, vec3 to) const {
  const std::optional<Hit> hit = intersect(from, to - from);
  return hit && hit->enter <= 1 && hit->leave >= 0;
}

Box Solid::bounds(float margin) const {
  constexpr float beyond_any_grid = 2.0F * Grid::longest_side;
  const auto cell_of = [](vec3 point) {
    return ivec3(glm::floor(glm::clamp(point, -beyond_any_grid, beyond_any_grid)));
  };
  return {cell_of(centre - half - margin), cell_of(centre + half + margin) + 1};
}

Solid place_solid(const Shape& shape, const Grid& grid, Step step, const SceneContext& context) {
  const Units units(grid);
  const Shape obstacle = at_frame(shape, context.clock.number_at(step.time()));
  Solid solid{.centre = centre_at(shape, units, step.time(), context.clock)};
  solid.velocity =
      solid.centre - centre_at(shape, units, step.time() - step.duration(), context.clock);
  vec3 half = obstacle.size / 2.0F;
  if (obstacle.kind != ShapeKind::box) {
    half = vec3(obstacle.radius);
    solid.round = vec3(1);
  }
  if (obstacle.kind == ShapeKind::cylinder) {
    half[static_cast<int>(obstacle.axis)] = obstacle.length / 2;
    solid.round[static_cast<int>(obstacle.axis)] = 0;
  }
  solid.half = half * units.length(1);
  if (grid.dim() == 2 && solid.round.z == 0) solid.half.z = Grid::longest_side;
  return solid;
}

std::vector<Solid> refined(std::span<const Solid> solids, const Grid& grid, int factor) {
  const vec3 scale(grid.each_axis(factor, 1));
  std::vector<Solid> finer;
  for (const Solid& solid : solids)
    finer.push_back(
        {solid.centre * scale, solid.half * scale.x, solid.round, solid.velocity * scale});
  return finer;
}

void place_solids(const Scene& scene, const Grid& grid, Step step, std::vector<Solid>& solids) {
  solids.clear();
  for (const Shape& obstacle : scene.obstacles)
    solids.push_back(place_solid(obstacle, grid, step, scene.context));
}

}  // namespace billow
