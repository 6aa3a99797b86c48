#include "solver/placing.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <glm/gtc/matrix_transform.hpp>
#include <glm/gtc/quaternion.hpp>
#include <memory>
#include <numbers>
#include <optional>

#include "solver/units.hpp"

namespace billow {
namespace {

/// A sheet must fill a cell from corner to corner, of its outline and of the grid, or it has holes.
constexpr float thinnest_skin = 0.87F;

glm::dmat4 world_to_cells(const Grid& whole, float frames, const SceneContext& context) {
  const double last = static_cast<double>(context.world_to_domain.size()) - 1;
  const double index = std::clamp(std::ceil(context.clock.run_frame_at(frames)) - 1, 0.0, last);
  return glm::scale(glm::dmat4(1), glm::dvec3(whole.size())) *
         context.world_to_domain[static_cast<std::size_t>(index)];
}

/// Gives `solid` the extent of `shape` or of its own outline, in the units of its space. Returns
/// where the middle of that lies from the shape's position.
vec3 take_form(const Shape& shape, Solid& solid) {
  if (!shape.is_from_files()) {
    solid.half = shape.kind == ShapeKind::box ? shape.size / 2.0F : vec3(shape.radius);
    solid.round = vec3(shape.kind == ShapeKind::box ? 0 : 1);
    if (shape.kind == ShapeKind::cylinder) {
      solid.half[static_cast<int>(shape.axis)] = shape.length / 2;
      solid.round[static_cast<int>(shape.axis)] = 0;
    }
    return vec3(0);
  }
  const DistanceField& first = shape.files->first();
  const float scale = shape.is_placed_by_files() ? 1 : shape.radius / first.radius;
  solid.half = scale * solid.outline->voxel * solid.outline->distances.grid.cells().middle();
  if (shape.kind == ShapeKind::picture) solid.half.z = shape.thickness / 2;
  if (solid.outline->is_open)
    solid.skin = std::max(shape.thickness / 2, thinnest_skin * scale * solid.outline->voxel);
  return scale * (solid.outline->centre - first.centre);
}

/// A plain shape that is turned by right angles is upright again, with its sides exchanged.
void turn(const glm::mat3& axes, Solid& solid) {
  const glm::mat3 nearest(glm::round(glm::abs(axes[0])), glm::round(glm::abs(axes[1])),
                          glm::round(glm::abs(axes[2])));
  float slant = 0;
  for (int axis = 0; axis < 3; ++axis) slant += glm::distance(glm::abs(axes[axis]), nearest[axis]);
  if (solid.is_ball() || axes == glm::mat3(1)) return;
  if (solid.outline || slant > 1e-4F) {
    solid.axes = axes;
  } else {
    solid.half = nearest * solid.half;
    solid.round = nearest * solid.round;
  }
}

/// Returns nothing in a frame whose file is empty.
std::optional<Solid> solid_at(const Shape& keyed, const Grid& grid, float frames,
                              const SceneContext& context) {
  const double number = context.clock.number_at(frames);
  const Shape shape = at_frame(keyed, number);
  const Grid whole = context.whole_grid(grid);
  const glm::mat3 rotation = glm::mat3_cast(glm::quat(glm::radians(shape.rotation)));
  Solid solid;
  if (shape.is_from_files()) {
    solid.outline = shape.files->at(number + shape.frame_offset);
    if (!solid.outline) return std::nullopt;
  }
  const vec3 middle = rotation * take_form(shape, solid);
  const vec3 moved = travel_of(keyed, frames, context.clock) + shape.offset + middle;

  const glm::mat3 to_cells = space_to_cells(shape.space, grid, frames, context);
  if (shape.space == Space::domain) {
    solid.centre = Units(whole).place(shape.position) + Units(whole).offset(moved);
  } else {
    const vec3 position = shape.is_placed_by_files() ? shape.files->first().centre : shape.position;
    solid.centre = world_to_cells(whole, frames, context) * glm::dvec4(position + moved, 1);
  }
  solid.centre -= vec3(context.origin_of(grid));
  const float scale = glm::length(to_cells[0]);
  solid.half *= scale;
  if (solid.skin > 0) solid.skin = std::max(solid.skin * scale, thinnest_skin);
  turn(glm::mat3(glm::normalize(to_cells[0]), glm::normalize(to_cells[1]),
                 glm::normalize(to_cells[2])) *
           rotation,
       solid);

  if (grid.dim() == 3) return solid;
  solid.centre.z = 0.5F;
  const bool has_flat_ends =
      shape.kind == ShapeKind::picture || (!solid.outline && solid.round.z == 0);
  if (has_flat_ends && (!solid.axes || std::abs((*solid.axes)[2].z) > 0.9999F))
    solid.half.z = Grid::longest_side;
  return solid;
}

}  // namespace

glm::mat3 space_to_cells(Space space, const Grid& grid, float frames, const SceneContext& context) {
  const Grid whole = context.whole_grid(grid);
  if (space == Space::domain) return glm::mat3(Units(whole).length(1));
  glm::mat3 to_cells(world_to_cells(whole, frames, context));
  if (grid.dim() == 3) return to_cells;
  // The one layer of a 2D grid is as deep as its cells are wide, however fine those are.
  to_cells = glm::transpose(to_cells);
  to_cells[2] = glm::normalize(to_cells[2]) * glm::length(to_cells[0]);
  return glm::transpose(to_cells);
}

vec3 travel_of(const Shape& shape, float frames, const FrameClock& clock) {
  const Shape now = at_frame(shape, clock.number_at(frames));
  const float time = frames / frames_per_second;
  float phase = 2 * std::numbers::pi_v<float> * time / now.period;
  vec3 steady = now.velocity * time;
  if (const Keyframes* period = shape.animation.find(&shape, &shape.period))
    phase = static_cast<float>(2 * std::numbers::pi * clock.cycles(*period, frames));
  if (const Keyframes* velocity = shape.animation.find(&shape, &shape.velocity))
    steady = clock.integral(*velocity, frames, [](vec3 speed) { return speed; });
  return steady + now.swing * std::sin(phase);
}

Solid place_solid(const Shape& shape, const Grid& grid, Step step, const SceneContext& context) {
  const std::optional<Solid> now = solid_at(shape, grid, step.time(), context);
  // A shape that is absent stands still, far from any grid.
  if (!now) return {.centre = vec3(-4.0F * Grid::longest_side), .half = vec3(1)};
  Solid solid = *now;
  Solid before = solid_at(shape, grid, step.time() - step.duration(), context).value_or(solid);
  solid.velocity = solid.centre - before.centre;
  if (before.half != solid.half || before.axes != solid.axes || before.outline != solid.outline)
    solid.before = std::make_shared<const Solid>(std::move(before));
  return solid;
}

void place_solids(const Scene& scene, const Grid& grid, Step step, std::vector<Solid>& solids) {
  solids.clear();
  for (const Shape& obstacle : scene.obstacles)
    solids.push_back(place_solid(obstacle, grid, step, scene.context));
}

}  // namespace billow
