#include "solver/boundaries.hpp"

namespace billow {
namespace {

/// Solids are slightly porous, so that the pressure stays solvable where a moving one traps air.
constexpr float porosity = 1e-4F;

/// A plate less than two cells thick across `axis` may cover no face fully, and would leak. This
/// snaps it to the nearest layer of faces and makes it thick enough to close that layer.
Solid snapped_to_faces(Solid solid, int axis) {
  if (solid.outline) return solid;
  if (solid.axes) {
    constexpr float half_diagonal =
        0.87F;  // A slanting plate must close cells from corner to corner.
    solid.half = glm::mix(glm::max(solid.half, half_diagonal), solid.half, solid.round);
    return solid;
  }
  if (solid.round[axis] != 0 || solid.half[axis] >= 1) return solid;
  solid.centre[axis] = std::round(solid.centre[axis]);
  solid.half[axis] = std::max(solid.half[axis], 0.5F);
  return solid;
}

/// Calls `visit(face, open share, solid)` for the faces that a solid covers at least in part.
template <class Visit>
void for_covered_faces(std::span<const Solid> solids, Field& faces, const Visit& visit) {
  for (const Solid& solid : solids) {
    const Solid plate = snapped_to_faces(solid, faces.stagger());
    const Box box = plate.bounds(1).clipped(faces.samples());
    if (box.empty()) continue;
    const ivec3 size = box.size();
    constexpr int rows_per_task = 32;
    parallel_for(size.y * size.z, rows_per_task, [&](int row) {
      for (ivec3 p = box.lo + ivec3(0, row % size.y, row / size.y); p.x < box.hi.x; ++p.x) {
        const float share = 0.5F + plate.distance(position_of(p, faces.stagger()));
        if (share < 1) visit(p, std::max(share, 0.0F), solid);
      }
    });
  }
}

}  // namespace

void weigh_faces(const OpenSides& open, std::span<const Solid> solids, FaceField& weights) {
  for (Field& faces : weights) {
    const int axis = faces.stagger();
    faces.fill(1);
    for_covered_faces(solids, faces, [&](ivec3 face, float share, const Solid&) {
      faces[face] = std::max(faces[face] * share, porosity);
    });
    for (const int end : {0, 1}) {
      // Pressure is zero on an open side itself, half a cell from the last centre.
      const float factor = open[axis][end] ? 2 : 0;
      for_each_cell(side_faces(faces.grid(), axis, end), [&](ivec3 p) { faces[p] *= factor; });
    }
  }
}

void impose_boundaries(const OpenSides& open, std::span<const Solid> solids, FaceField& velocity) {
  for (Field& faces : velocity) {
    const int axis = faces.stagger();
    for_covered_faces(solids, faces, [&](ivec3 face, float share, const Solid& solid) {
      faces[face] = glm::mix(solid.velocity_at(position_of(face, axis))[axis], faces[face], share);
    });
    for (const int end : {0, 1}) {
      if (open[axis][end]) continue;
      for_each_cell(side_faces(faces.grid(), axis, end), [&](ivec3 p) { faces[p] = 0; });
    }
  }
}

}  // namespace billow
