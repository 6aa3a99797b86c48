#pragma once

#include "figure/drawing.hpp"
#include "live/view.hpp"
#include "render/rays.hpp"

namespace billow {

/// Where all the panes are seen from.
struct Viewpoint {
  Camera camera;
  Framing framing;  ///< The smoke that 3D views of the target and the results frame.
  /// The centre of 2D and slice views, as a fraction of the domain.
  glm::vec2 pan{0.5F};
  float zoom = 1;
};

/// Maps between the cells of a pane's grid and a drawing. It is orthographic for 2D and for slices,
/// and uses the camera for 3D smoke.
class Projection {
 public:
  Projection(const Viewpoint& viewpoint, const View& view, std::size_t place, const Rect& area);

  const Grid& grid() const { return grid_; }
  const Rect& area() const { return area_; }
  const Rays& rays() const { return rays_; }
  bool is_flat() const { return flat_; }
  const Plane& plane() const { return plane_; }
  /// A point of the slice, or the middle of a 3D domain.
  vec3 anchor() const { return anchor_; }

  Point to_screen(vec3 point) const;
  /// The point under `pixel` on the plane that faces the viewer and holds `through`.
  vec3 to_grid(Point pixel, vec3 through) const;
  /// Where a box of the grid lies. The view must be flat.
  Rect rect_of(vec3 lo, vec3 hi) const;

  void outline(Drawing& drawing, vec3 lo, vec3 hi, Paint paint, float width) const;
  void outline(Drawing& drawing, const Box& box, Paint paint, float width) const {
    outline(drawing, box.lo, box.hi, paint, width);
  }

 private:
  float depth_of(vec3 point) const;

  Grid grid_;
  Rect area_;
  Plane plane_;
  bool flat_;
  vec3 anchor_;
  Rays rays_;
};

}  // namespace billow
