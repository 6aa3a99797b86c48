#include "gui/views/projection.hpp"

#include <glm/geometric.hpp>

#include "gui/widgets/theme.hpp"

namespace billow {

Projection::Projection(const Workspace& workspace, const View& view, std::size_t place,
                       const Rect& area)
    : grid_(view.panes[place]->grid),
      area_(area),
      plane_(grid_.dim() == 3 ? view.request.options.plane : Plane{}),
      flat_(grid_.dim() == 2 || !view.request.options.shows_volumes(3)),
      anchor_(vec3(grid_.size()) / 2.0F) {
  const float aspect = area.width() / area.height();
  if (!flat_) {
    const bool is_source = place == View::source && view.request.methods.empty();
    rays_ = camera_rays(grid_, workspace.session.preset().camera, aspect,
                        is_source ? Framing{} : workspace.framing);
    return;
  }
  const vec3 size(grid_.size());
  const int across = plane_.across();
  const int upward = plane_.upward();
  anchor_[across] = workspace.pan.x * size[across];
  anchor_[upward] = workspace.pan.y * size[upward];
  anchor_[plane_.normal] = static_cast<float>(plane_.layer(grid_)) + 0.5F;
  const float half_height = std::max(size[upward], size[across] / aspect) / 2 / workspace.zoom;
  rays_ = {.eye = anchor_,
           .forward = -vec3(unit(plane_.normal)),
           .right = vec3(unit(across)) * half_height * aspect,
           .up = vec3(unit(upward)) * half_height};
}

float Projection::depth_of(vec3 point) const {
  return flat_ ? 1 : std::max(glm::dot(point - rays_.eye, rays_.forward), 1e-3F);
}

ImVec2 Projection::to_screen(vec3 point) const {
  const auto along = [&](vec3 axis) {
    return glm::dot(point - rays_.eye, axis) / glm::dot(axis, axis) / depth_of(point) / 2 + 0.5F;
  };
  return {std::lerp(area_.min.x, area_.max.x, along(rays_.right)),
          std::lerp(area_.max.y, area_.min.y, along(rays_.up))};
}

vec3 Projection::to_grid(ImVec2 pixel, vec3 through) const {
  const ImVec2 known = to_screen(through);
  const float right = 2 * (pixel.x - known.x) / area_.width();
  const float up = 2 * (known.y - pixel.y) / area_.height();
  return through + (right * rays_.right + up * rays_.up) * depth_of(through);
}

void Projection::outline(vec3 lo, vec3 hi, ImU32 colour, float thickness) const {
  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  if (flat_) {
    const ImVec2 a = to_screen(lo);
    const ImVec2 b = to_screen(hi);
    canvas.AddRect({a.x, b.y}, {b.x, a.y}, colour, 0, 0, thickness);
    return;
  }
  for_each_cell({ivec3(0), ivec3(2)}, [&](ivec3 corner) {
    for (int axis = 0; axis < 3; ++axis) {
      if (corner[axis] == 1) continue;
      canvas.AddLine(to_screen(glm::mix(lo, hi, vec3(corner))),
                     to_screen(glm::mix(lo, hi, vec3(corner + unit(axis)))), colour, thickness);
    }
  });
}

void Projection::draw(const Box& box, ImU32 colour, float thickness) const {
  outline(box.lo, box.hi, colour, thickness);
}

void Projection::fill(const Box& box, ImU32 colour) const {
  ImGui::GetWindowDrawList()->AddRectFilled(to_screen(box.lo), to_screen(box.hi), colour);
}

void orbit(Camera& camera, ImVec2 moved, float wheel) {
  const float degrees_per_pixel = 6 / em(1);
  if (wheel != 0 && camera.frames_smoke()) camera.fit = Fit::smoke;
  if (wheel != 0) camera.zoom = std::clamp(camera.zoom * std::pow(1.15F, wheel), 0.5F, 8.0F);
  camera.yaw = std::remainder(camera.yaw - degrees_per_pixel * moved.x, 360.0F);
  camera.pitch = std::clamp(camera.pitch + degrees_per_pixel * moved.y, -90.0F, 90.0F);
}

}  // namespace billow
