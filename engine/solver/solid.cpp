#include "solver/solid.hpp"

#include <limits>
#include <utility>

namespace billow {
namespace {

float largest(vec3 v) { return std::max({v.x, v.y, v.z}); }

/// Returns the offset of a point from the centre, along the solid's own axes.
vec3 own_offset(const Solid& solid, vec3 point) {
  return solid.axes ? (point - solid.centre) * *solid.axes : point - solid.centre;
}

float distance_to_outline(const Solid& solid, vec3 offset) {
  const Grid& grid = solid.outline->distances.grid;
  const float voxel = 2 * solid.half.x / static_cast<float>(grid.size().x);
  const float across = voxel * solid.outline->at(offset / voxel) - solid.skin;
  if (grid.dim() == 3) return across;
  // A picture is drawn out to its thickness.
  const glm::vec2 gaps(across, std::abs(offset.z) - solid.half.z);
  return std::min(std::max(gaps.x, gaps.y), 0.0F) + glm::length(glm::max(gaps, 0.0F));
}

/// Sphere tracing (Hart 1996). `shaders/smoke.frag` does the same.
std::optional<Solid::Hit> trace(const Solid& solid, vec3 origin, vec3 direction, Solid::Hit span) {
  constexpr float shortest_step = 0.2F;
  const float pace = glm::length(direction);
  float gap = solid.distance(origin + span.enter * direction);
  if (gap < 0) return Solid::Hit{span.enter - 1, span.leave};
  for (float t = span.enter; t < span.leave && pace > 0;) {
    const float step = std::min(std::max(gap, shortest_step) / pace, span.leave - t);
    const float last_gap = std::exchange(gap, solid.distance(origin + (t + step) * direction));
    if (gap < 0) return Solid::Hit{t + step * last_gap / (last_gap - gap), span.leave};
    if (std::exchange(t, t + step) == t) break;
  }
  return std::nullopt;
}

}  // namespace

float Solid::radius() const { return largest(half * round); }

float Solid::distance(vec3 point) const {
  if (outline) return distance_to_outline(*this, own_offset(*this, point));
  const vec3 offset = glm::abs(own_offset(*this, point));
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
  if (outline) {
    vec3 slope;
    for (int axis = 0; axis < 3; ++axis)
      slope[axis] =
          distance(point + 0.5F * vec3(unit(axis))) - distance(point - 0.5F * vec3(unit(axis)));
    return slope != vec3(0) ? glm::normalize(slope) : vec3(0, 1, 0);
  }
  const vec3 offset = own_offset(*this, point);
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
  return axes ? *axes * result : result;
}

vec3 Solid::velocity_at(vec3 point) const {
  if (!before) return velocity;
  // Only the motion across the surface pushes the air. It fades within the solid, where the
  // distances say less and less of how it moves.
  constexpr float depth = 2;
  const float now = distance(point);
  const float growth = before->distance(point - velocity) - now;
  return velocity + growth * glm::smoothstep(-2 * depth, -depth, now) * normal(point);
}

std::optional<Solid::Hit> Solid::intersect(vec3 origin, vec3 way, Hit within) const {
  constexpr float far = std::numeric_limits<float>::max();
  const vec3 from = own_offset(*this, origin);
  const vec3 direction = axes ? way * *axes : way;
  Hit hit{-far, far};
  const auto narrow = [&](float middle, float reach) {
    hit = {std::max(hit.enter, middle - reach), std::min(hit.leave, middle + reach)};
  };
  for (int axis = 0; axis < 3; ++axis) {
    if (direction[axis] != 0) {
      narrow(-from[axis] / direction[axis], (half[axis] + skin) / std::abs(direction[axis]));
    } else if (std::abs(from[axis]) > half[axis] + skin) {
      return std::nullopt;
    }
  }
  if (outline) {
    hit = {std::max(hit.enter, within.enter), std::min(hit.leave, within.leave)};
    return hit.enter <= hit.leave ? trace(*this, origin, way, hit) : std::nullopt;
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
  const std::optional<Hit> hit = intersect(from, to - from, {0, 1});
  return hit && hit->enter <= 1 && hit->leave >= 0;
}

Box Solid::bounds(float margin) const {
  constexpr float beyond_any_grid = 2.0F * Grid::longest_side;
  const auto cell_of = [](vec3 point) {
    return ivec3(glm::floor(glm::clamp(point, -beyond_any_grid, beyond_any_grid)));
  };
  vec3 reach = half + skin;
  if (axes)
    reach = glm::mat3(glm::abs((*axes)[0]), glm::abs((*axes)[1]), glm::abs((*axes)[2])) * reach;
  return {cell_of(centre - reach - margin), cell_of(centre + reach + margin) + 1};
}

Solid Solid::moved_to(vec3 origin, vec3 scale) const {
  Solid moved = *this;
  moved.centre = (centre - origin) * scale;
  moved.half *= scale.x;
  moved.velocity *= scale;
  moved.skin *= scale.x;
  if (before) moved.before = std::make_shared<const Solid>(before->moved_to(origin, scale));
  return moved;
}

std::vector<Solid> refined(std::span<const Solid> solids, const Grid& grid, int factor) {
  std::vector<Solid> finer;
  for (const Solid& solid : solids)
    finer.push_back(solid.moved_to(vec3(0), grid.each_axis(factor, 1)));
  return finer;
}

}  // namespace billow
