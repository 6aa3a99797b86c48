#pragma once

#include <optional>
#include <vector>

#include "grid/region.hpp"
#include "solver/scene.hpp"
#include "solver/step.hpp"

namespace billow {

/// An obstacle at one time, in the cells of one grid. Every shape is a ball on its round axes
/// times an interval on the others: a sphere has three round axes, a cylinder two, a box none.
struct Solid {
  vec3 centre{0};
  vec3 half{0};      ///< Half the extent; on round axes this is the radius.
  vec3 round{0};     ///< 1 on round axes, 0 on flat ones.
  vec3 velocity{0};  ///< How far it has moved in the last step.

  struct Hit {
    float enter;
    float leave;
  };

  float radius() const;
  /// The signed distance from the surface, negative inside.
  float distance(vec3 point) const;
  /// The outward normal nearest to `point`.
  vec3 normal(vec3 point) const;
  /// The values of t between which `origin + t * direction` is inside.
  std::optional<Hit> intersect(vec3 origin, vec3 direction) const;
  /// Whether the line segment between the points meets the solid.
  bool blocks(vec3 from, vec3 to) const;
  /// A box of all samples within `margin` of the solid.
  Box bounds(float margin) const;

  bool operator==(const Solid&) const = default;
};

/// Returns the shape as it is at the end of `step`.
Solid place_solid(const Shape& shape, const Grid& grid, Step step,
                  const SceneContext& context = {});
void place_solids(const Scene& scene, const Grid& grid, Step step, std::vector<Solid>& solids);

/// Returns the same solids in the cells of a grid that is `factor` times finer than `grid`.
std::vector<Solid> refined(std::span<const Solid> solids, const Grid& grid, int factor);

/// Calls `visit(cell, distance)`, in parallel, for the cells of `region` whose centres are less
/// than `margin` outside `solid`.
template <class Visit>
void for_cells_near(const Solid& solid, float margin, const Region& region, const Visit& visit) {
  const Box bounds = solid.bounds(margin);
  region.for_each([&](const Span& whole) {
    const Span span = whole.clipped(bounds);
    for (ivec3 cell = span.start; cell.x < span.end(); ++cell.x) {
      const float distance = solid.distance(position_of(cell));
      if (distance < margin) visit(cell, distance);
    }
  });
}

}  // namespace billow
