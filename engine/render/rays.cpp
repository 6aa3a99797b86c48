#include "render/rays.hpp"

#include <algorithm>
#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

namespace billow {
namespace {

constexpr float distance_in_diagonals = 2;

/// How wide a 3D grid is taken to be from any side. Smoke seldom fills the corners.
float girth(vec3 size) { return 1.1F * std::max(size.x, size.z); }

}  // namespace

float natural_aspect(const Grid& grid) {
  const vec3 size(grid.size());
  return std::clamp((grid.dim() == 2 ? size.x : girth(size)) / size.y, 0.25F, 4.0F);
}

Rays frame_grid(const Grid& grid, const Camera& camera, float aspect) {
  const vec3 size(grid.size());
  if (grid.dim() == 2) {
    const float half_height = std::max(size.y, size.x / aspect) / 2;
    return {size / 2.0F, {0, 0, -1}, {half_height * aspect, 0, 0}, {0, half_height, 0}};
  }
  const float yaw = glm::radians(camera.yaw);
  const float pitch = glm::radians(camera.pitch);
  const vec3 back(std::sin(yaw) * std::cos(pitch), std::sin(pitch),
                  std::cos(yaw) * std::cos(pitch));
  const vec3 right(std::cos(yaw), 0, -std::sin(yaw));
  const float distance = distance_in_diagonals * glm::length(size);
  const float half_height = 1.04F * std::max(size.y, girth(size) / aspect) / 2;
  const float slope = half_height / distance / camera.zoom;
  return {size / 2.0F + distance * back, -back, right * slope * aspect,
          glm::cross(back, right) * slope};
}

glm::ivec2 picture_size(const Grid& grid, int height) {
  return {2 * std::max(std::lround(natural_aspect(grid) * static_cast<float>(height) / 2), 1L),
          height};
}

}  // namespace billow
