#include "import/extension.hpp"

#include "grid/downsample.hpp"

namespace billow {
namespace {

/// The weight of a known face in the pressure solve, where an unknown one has 1.
constexpr float known_weight = 1e-3F;

/// Makes `values` nearly harmonic wherever `known` is 0, from coarse to fine. That suits the air
/// around smoke: it has little vorticity or divergence, so its velocity components are nearly
/// harmonic.
void extrapolate(Field& values, const Field& known) {
  constexpr int sweeps = 10;
  const Grid& grid = values.grid();
  const Field given = values.clone();
  if (grid.size() == ivec3(1)) return;

  Field coarse(Grid(grid.dim(), (grid.size() + 1) / 2));
  Field counts(coarse.grid());
  for_each_cell(grid.cells(), [&](ivec3 p) {
    coarse[p / 2] += known[p] * given[p];
    counts[p / 2] += known[p];
  });
  for_each_cell(coarse.samples(), [&](ivec3 p) {
    coarse[p] /= std::max(counts[p], 1e-6F);
    counts[p] /= static_cast<float>(Box{2 * p, 2 * p + 2}.clipped(grid.cells()).volume());
  });
  extrapolate(coarse, counts);
  for_each_cell(grid.cells(), [&](ivec3 p) { values[p] = coarse[p / 2]; });

  const Region cells(grid.cells());
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    smooth(values);
    cells.for_each([&](const Span& row) {
      for (ivec3 p = row.start; p.x < row.end(); ++p.x)
        values[p] = glm::mix(values[p], given[p], std::min(2 * known[p], 1.0F));
    });
  }
}

}  // namespace

VelocityExtension::VelocityExtension(const Grid& grid)
    : weights_(grid), pressure_(grid, all_sides_open) {}

void VelocityExtension::extend(FaceField& velocity, const Field* obstacles) {
  constexpr float tolerance = 1e-3F;
  const Grid& grid = velocity.grid();
  for (Field& faces : velocity) {
    const int axis = faces.stagger();
    Field values(grid);
    Field known(grid);
    for_each_cell(grid.cells(), [&](ivec3 p) {
      const bool on_obstacle =
          obstacles != nullptr && (*obstacles)[p] + (*obstacles)[p - unit(axis)] > 0;
      values[p] = faces[p];
      known[p] = faces[p] != 0 || on_obstacle ? 1 : 0;
    });
    extrapolate(values, known);
    for_each_cell(faces.samples(), [&](ivec3 p) {
      faces[p] = values[grid.cells().nearest(p)];
      weights_[axis][p] = known[p] > 0 ? known_weight : 1;
    });
  }
  pressure_.project_weighted(velocity, weights_, tolerance);
}

}  // namespace billow
