#include "formats/volumes/placement.hpp"

#include <glm/gtc/matrix_transform.hpp>

namespace billow {

Placement Placement::standing(const Grid& grid, UpAxis up) {
  const bool z_up = up == UpAxis::z;
  const ivec3 size = grid.size();
  const glm::dvec3 corner =
      z_up ? glm::dvec3(-size.x, -size.z, 0) : glm::dvec3(-size.x, 0, -size.z);
  return {z_up, glm::translate(glm::scale(glm::dmat4(1), glm::dvec3(1.0 / size.y)), corner / 2.0)};
}

Placement Placement::with_up_axis(const Grid& grid, UpAxis up) const {
  const bool wants_z = up == UpAxis::z;
  if (up == UpAxis::automatic || wants_z == z_up) return *this;
  // The world and the cells both make a quarter turn about x.
  const double sign = wants_z ? 1 : -1;
  const glm::dmat4 turn(glm::dmat3(1, 0, 0, 0, 0, sign, 0, -sign, 0));
  const glm::dvec3 reversed_axis = wants_z ? glm::dvec3(0, 1, 0) : glm::dvec3(0, 0, 1);
  const glm::dmat4 to_old_cells =
      glm::translate(glm::transpose(turn), -reversed_axis * static_cast<double>(grid.size().z));
  return {.z_up = wants_z,
          .to_world = turn * to_world * to_old_cells,
          .fps = fps,
          .step = step,
          .time = time};
}

glm::dmat4 Placement::to_world_of(const Grid& grid, int refinement) const {
  const glm::dmat4 refined = glm::scale(to_world, glm::dvec3(1.0 / refinement));
  if (!z_up || grid.dim() == 3) return refined;
  return refined * glm::dmat4(1, 0, 0, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 1, 0, 1);
}

glm::dmat4 Placement::to_world_with_y_up(const Grid& grid) const {
  if (!z_up || grid.dim() == 2) return to_world_of(grid, 1);
  return to_world * glm::dmat4(1, 0, 0, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, grid.size().z, 0, 1);
}

}  // namespace billow
