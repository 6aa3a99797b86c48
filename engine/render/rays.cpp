#include "render/rays.hpp"

#include <algorithm>
#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>
#include <utility>

namespace billow {
namespace {

constexpr float distance_in_diagonals = 2;

/// Returns the width that a 3D grid is framed for from any side. It is less than the diagonal,
/// because smoke seldom fills the corners.
float framed_width(vec3 size) { return 1.1F * std::max(size.x, size.z); }

}  // namespace

float natural_aspect(const Grid& grid) {
  const vec3 size(grid.size());
  constexpr float max_aspect = 4;
  return std::clamp((grid.dim() == 2 ? size.x : framed_width(size)) / size.y, 1 / max_aspect,
                    max_aspect);
}

Rays camera_rays(const Grid& grid, const Camera& camera, float aspect, const Framing& smoke) {
  const vec3 size(grid.size());
  if (grid.dim() == 2) {
    const float half_height = std::max(size.y, size.x / aspect) / 2;
    return {.eye = size / 2.0F,
            .forward = {0, 0, -1},
            .right = {half_height * aspect, 0, 0},
            .up = {0, half_height, 0}};
  }
  const float yaw = glm::radians(camera.yaw);
  const float pitch = glm::radians(camera.pitch);
  const vec3 back(std::sin(yaw) * std::cos(pitch), std::sin(pitch),
                  std::cos(yaw) * std::cos(pitch));
  const vec3 right(std::cos(yaw), 0, -std::sin(yaw));
  const vec3 up = glm::cross(back, right);
  const float distance = distance_in_diagonals * glm::length(size);
  constexpr float margin = 1.04F;
  const auto fitted = [&](vec3 box) {
    return margin * std::max(box.y, framed_width(box) / aspect) / 2;
  };
  vec3 middle = size / 2.0F;
  float half_height = fitted(size);
  if (camera.frames_smoke()) {
    // Seen from above, a box is as high as it is deep.
    vec3 box = (smoke.hi - smoke.lo) * size;
    box.y = box.y * std::cos(pitch) + framed_width(box) * std::sin(pitch) * std::sin(pitch);
    middle = (smoke.lo + smoke.hi) / 2.0F * size;
    half_height = fitted(box);
    for (const vec3 point : smoke.outline) {
      const vec3 way = point * size - middle;
      const float reach =
          std::max(std::abs(glm::dot(way, up)), std::abs(glm::dot(way, right)) / aspect);
      half_height = std::max(half_height, reach * distance / (distance - glm::dot(way, back)));
    }
  }
  const float slope = half_height / distance / camera.zoom;
  return {.eye = middle + distance * back,
          .forward = -back,
          .right = right * slope * aspect,
          .up = up * slope};
}

glm::ivec2 picture_size(const Grid& grid, int height) {
  return {2 * std::max(std::lround(natural_aspect(grid) * static_cast<float>(height) / 2), 1L),
          height};
}

Framing Framing::around(std::vector<vec3> outline) {
  if (outline.empty()) return {};
  Framing framing{.lo = vec3(1), .hi = vec3(0), .outline = std::move(outline)};
  for (const vec3 point : framing.outline) {
    framing.lo = glm::min(framing.lo, point);
    framing.hi = glm::max(framing.hi, point);
  }
  return framing;
}

}  // namespace billow
