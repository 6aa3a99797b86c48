#include "import/extension.hpp"

#include "solver/boundaries.hpp"

namespace billow {
namespace {

/// The weight of a known face in the pressure solve, where an unknown one has 1.
constexpr float held = 1e-3F;

/// Gives the unknown faces next to those that have a value most of their mean.
void spread_one_layer(Field& faces, const Field& weights) {
  constexpr float fading = 0.5F;
  const Field before = faces.clone();
  Region(faces.samples()).for_each([&](const Span& row) {
    for (ivec3 p = row.start; p.x < row.end(); ++p.x) {
      if (before[p] != 0 || weights[p] == held) continue;
      float sum = 0;
      float count = 0;
      for (int axis = 0; axis < faces.grid().dim(); ++axis) {
        for (const float value : {before[p - unit(axis)], before[p + unit(axis)]}) {
          sum += value;
          count += value != 0 ? 1 : 0;
        }
      }
      if (count > 0) faces[p] = fading * sum / count;
    }
  });
}

}  // namespace

VelocityExtension::VelocityExtension(const Grid& grid)
    : weights_(grid), pressure_(grid, all_sides_open) {}

void VelocityExtension::extend(FaceField& velocity, const Field* obstacles) {
  constexpr int layers = 3;
  constexpr float tolerance = 1e-3F;
  for (Field& faces : velocity) {
    const int axis = faces.stagger();
    for_each_cell(side_faces(faces.grid(), axis, 1), [&](ivec3 p) { faces[p] = 0; });
    for_each_cell(faces.samples(), [&](ivec3 p) {
      const bool on_obstacle =
          obstacles != nullptr && (*obstacles)[p] + (*obstacles)[p - unit(axis)] > 0;
      weights_[axis][p] = faces[p] != 0 || on_obstacle ? held : 1;
    });
    for (int layer = 0; layer < layers; ++layer) spread_one_layer(faces, weights_[axis]);
  }
  pressure_.project_weighted(velocity, weights_, tolerance);
}

}  // namespace billow
