#include "figure/projection.hpp"

#include <glm/geometric.hpp>

namespace billow {
namespace {

Grid grid_at(const View& view, std::size_t place) {
  return view.panes[place] ? view.panes[place]->grid : view.frame().preset().result_grid();
}

/// The live run's smoke only tells where that of another is if their domains have one shape.
bool shares_the_framing(const View& view, std::size_t place) {
  const vec3 ratios = vec3(grid_at(view, place).size()) / vec3(view.frame().shot->size());
  return view.subjects[place].part != PanePart::source &&
         glm::length(ratios / ratios.y - 1.0F) < 0.1F;
}

}  // namespace

Projection::Projection(const Viewpoint& viewpoint, const View& view, std::size_t place,
                       const Rect& area)
    : grid_(grid_at(view, place)),
      area_(area),
      plane_(view.request.options.plane.in(grid_)),
      flat_(grid_.dim() == 2 || !view.request.options.shows_volumes(3)),
      anchor_(vec3(grid_.size()) / 2.0F) {
  const float aspect = area.width() / area.height();
  if (!flat_) {
    rays_ = camera_rays(grid_, viewpoint.camera, aspect,
                        shares_the_framing(view, place) ? viewpoint.framing : Framing{});
    return;
  }
  const vec3 size(grid_.size());
  const int across = plane_.across();
  const int upward = plane_.upward();
  anchor_[across] = viewpoint.pan.x * size[across];
  anchor_[upward] = viewpoint.pan.y * size[upward];
  anchor_[plane_.normal] = static_cast<float>(plane_.layer(grid_)) + 0.5F;
  const float half_height = std::max(size[upward], size[across] / aspect) / 2 / viewpoint.zoom;
  rays_ = {.eye = anchor_,
           .forward = -vec3(unit(plane_.normal)),
           .right = vec3(unit(across)) * half_height * aspect,
           .up = vec3(unit(upward)) * half_height};
}

float Projection::depth_of(vec3 point) const {
  return flat_ ? 1 : std::max(glm::dot(point - rays_.eye, rays_.forward), 1e-3F);
}

Point Projection::to_screen(vec3 point) const {
  const auto along = [&](vec3 axis) {
    return glm::dot(point - rays_.eye, axis) / glm::dot(axis, axis) / depth_of(point) / 2 + 0.5F;
  };
  return {std::lerp(area_.min.x, area_.max.x, along(rays_.right)),
          std::lerp(area_.max.y, area_.min.y, along(rays_.up))};
}

vec3 Projection::to_grid(Point pixel, vec3 through) const {
  const Point known = to_screen(through);
  const float right = 2 * (pixel.x - known.x) / area_.width();
  const float up = 2 * (known.y - pixel.y) / area_.height();
  return through + (right * rays_.right + up * rays_.up) * depth_of(through);
}

Rect Projection::rect_of(vec3 lo, vec3 hi) const {
  const Point a = to_screen(lo);
  const Point b = to_screen(hi);
  return {glm::min(a, b), glm::max(a, b)};
}

void Projection::outline(Drawing& drawing, vec3 lo, vec3 hi, Paint paint, float width) const {
  if (flat_) {
    drawing.outline(rect_of(lo, hi), paint, width);
    return;
  }
  for_each_cell({ivec3(0), ivec3(2)}, [&](ivec3 corner) {
    for (int axis = 0; axis < 3; ++axis) {
      if (corner[axis] == 1) continue;
      drawing.line(to_screen(glm::mix(lo, hi, vec3(corner))),
                   to_screen(glm::mix(lo, hi, vec3(corner + unit(axis)))), paint, width);
    }
  });
}

}  // namespace billow
