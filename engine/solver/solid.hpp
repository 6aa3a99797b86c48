#pragma once

#include <glm/mat3x3.hpp>
#include <memory>
#include <optional>
#include <vector>

#include "core/archive.hpp"
#include "grid/distance_field.hpp"
#include "grid/region.hpp"

namespace billow {

/// A shape at one time, in the cells of one grid. It is a ball on its round axes times an interval
/// on the others: a sphere has three round axes, a cylinder two, a box none. A shape from a file is
/// an outline within such a box.
struct Solid {
  vec3 centre{0};
  vec3 half{0};      ///< Half the extent along its own axes; on round ones this is the radius.
  vec3 round{0};     ///< 1 on round axes, 0 on flat ones.
  vec3 velocity{0};  ///< How far it has moved in the last step.
  std::optional<glm::mat3> axes;  ///< If it is turned, these columns are its own axes.
  std::shared_ptr<const DistanceField> outline;
  float skin = 0;  ///< An outline is thickened by this much to either side.
  /// If it has done more than to move in the last step, this is what it was before.
  std::shared_ptr<const Solid> before;

  struct Hit {
    float enter;
    float leave;
  };

  /// Whether it is an upright sphere, box or cylinder.
  bool is_plain() const { return !axes && !outline; }
  bool is_ball() const { return round == vec3(1); }
  float radius() const;
  /// The signed distance from the surface, negative inside.
  float distance(vec3 point) const;
  /// The outward normal nearest to `point`.
  vec3 normal(vec3 point) const;
  /// How far its surface has moved at `point` in the last step.
  vec3 velocity_at(vec3 point) const;
  /// The values of t between which `origin + t * way` is inside. An outline is only searched
  /// `within` those, for where the line first enters it.
  std::optional<Hit> intersect(vec3 origin, vec3 way, Hit within = {-1e30F, 1e30F}) const;
  /// Whether the line segment between the points meets the solid.
  bool blocks(vec3 from, vec3 to) const;
  /// A box of all samples within `margin` of the solid.
  Box bounds(float margin) const;
  /// Returns it as it lies on a grid that begins at `origin`, with cells `scale` times as fine.
  Solid moved_to(vec3 origin, vec3 scale) const;

  /// It keeps a plain solid whole. Others have to be placed again after loading.
  void archive(Archive& archive) { archive(centre, half, round, velocity); }

  bool operator==(const Solid&) const = default;
};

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
