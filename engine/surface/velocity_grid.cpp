#include "surface/velocity_grid.hpp"

#include "core/parallel.hpp"

namespace billow {
namespace {

/// Interpolates one component among the samples that are not zero, since a liquid's solver stores
/// none in the air. Returns their weighted sum, and the sum of their weights.
glm::vec2 known_velocity(const Array& velocity, vec3 place, int axis) {
  const vec3 inside = glm::clamp(place, vec3(0), vec3(velocity.grid.size() - 1));
  const ivec3 corner(inside);
  glm::vec2 sums(0);
  for_each_cell(Box{corner, corner + 2}.clipped(velocity.grid.cells()), [&](ivec3 cell) {
    const float* stored = velocity.at(cell);
    const vec3 near = 1.0F - glm::abs(inside - vec3(cell));
    if (stored[0] != 0 || stored[1] != 0 || stored[2] != 0)
      sums += near.x * near.y * near.z * glm::vec2(stored[axis], 1);
  });
  return sums;
}

}  // namespace

void sample_velocities(const Sequence& grid, int index, Mesh& mesh) {
  const Array velocity = grid.read_stored(index).velocity;
  const glm::mat4 to_world =
      grid.header().to_world.empty() ? glm::dmat4(1) : grid.placement(index).to_world;
  const glm::mat4 to_cells = glm::inverse(to_world);
  const auto scale = static_cast<float>(grid.velocity_scale(index));
  const std::vector<vec3> normals = mesh.normals();
  mesh.velocities.resize(mesh.positions.size());
  parallel_for(static_cast<int>(mesh.positions.size()), 1024, [&](int i) {
    const vec3 position(to_cells * glm::vec4(mesh.positions[i], 1));
    const vec3 inward = -glm::normalize(glm::mat3(to_cells) * normals[i]);
    vec3 in_cells(0);
    for (int axis = 0; axis < 3; ++axis) {
      const vec3 place = position - 0.5F + (grid.is_on_faces() ? 0.5F * vec3(unit(axis)) : vec3(0));
      // The mesh may stand a little off the cells that have a velocity.
      constexpr float enough = 0.1F;
      glm::vec2 sums(0);
      for (int depth = 0; depth <= 2 && sums.y < enough; ++depth)
        sums += known_velocity(velocity, place + static_cast<float>(depth) * inward, axis);
      in_cells[axis] = sums.x / std::max(sums.y, 1e-6F);
    }
    mesh.velocities[i] = scale * (glm::mat3(to_world) * in_cells);
  });
}

}  // namespace billow
