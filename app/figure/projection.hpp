#pragma once

#include "gui/workspace.hpp"
#include "render/rays.hpp"

namespace billow {

/// Maps between the cells of a pane's grid and the screen. It is orthographic for 2D and for
/// slices, and uses the camera for 3D smoke.
class Projection {
 public:
  Projection(const Workspace& workspace, const View& view, std::size_t place, const Rect& area);

  const Grid& grid() const { return grid_; }
  const Rect& area() const { return area_; }
  const Rays& rays() const { return rays_; }
  bool is_flat() const { return flat_; }
  const Plane& plane() const { return plane_; }
  /// A point of the slice, or the middle of a 3D domain.
  vec3 anchor() const { return anchor_; }

  ImVec2 to_screen(vec3 point) const;
  /// The point under `pixel` on the plane that faces the viewer and holds `through`.
  vec3 to_grid(ImVec2 pixel, vec3 through) const;

  void outline(vec3 lo, vec3 hi, ImU32 colour, float thickness) const;
  /// Outlines a box of cells.
  void draw(const Box& box, ImU32 colour, float thickness) const;
  /// Fills a box of cells. The view must be flat.
  void fill(const Box& box, ImU32 colour) const;

 private:
  float depth_of(vec3 point) const;

  Grid grid_;
  Rect area_;
  Plane plane_;
  bool flat_;
  vec3 anchor_;
  Rays rays_;
};

/// Turns `camera` by a drag of `moved` pixels, and zooms it by notches of the `wheel`.
void orbit(Camera& camera, ImVec2 moved, float wheel);

}  // namespace billow
