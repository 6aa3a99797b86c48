#include "import/play/extension.hpp"

#include "grid/extent.hpp"
#include "grid/filter.hpp"
#include "import/play/smoke_extent.hpp"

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
  for_each_cell(Region(coarse.samples()), [&](ivec3 p) {
    const Box children = Box{2 * p, 2 * p + 2}.clipped(grid.cells());
    float sum = 0;
    float count = 0;
    for_each_cell(children, [&](ivec3 child) {
      sum += known[child] * given[child];
      count += known[child];
    });
    coarse[p] = sum / std::max(count, 1e-6F);
    counts[p] = count / static_cast<float>(children.volume());
  });
  extrapolate(coarse, counts);
  const Region cells(grid.cells());
  for_each_cell(cells, [&](ivec3 p) { values[p] = coarse[p / 2]; });

  for (int sweep = 0; sweep < sweeps; ++sweep) {
    smooth(values);
    cells.for_each([&](const Span& row) {
      float* out = &values[row.start];
      const float* fixed = &given[row.start];
      const float* shares = &known[row.start];
      for (int x = 0; x < row.length; ++x)
        out[x] = glm::mix(out[x], fixed[x], std::min(2 * shares[x], 1.0F));
    });
  }
}

/// Returns the cells in which the velocity is worth solving for.
Box box_to_extend(const FaceField& velocity) {
  constexpr std::int64_t most_cells_solved_whole = 250'000;
  constexpr int air = 12;
  const Grid& grid = velocity.grid();
  if (grid.cells().volume() <= most_cells_solved_whole) return grid.cells();
  Box known;
  for (const Field& faces : velocity)
    known = united(known, bounds_above(faces, faintest_in(faces)));
  return known.grown(ivec3(air)).clipped(grid.cells());
}

}  // namespace

void VelocityExtension::extend(FaceField& velocity, const Field* obstacles) {
  constexpr float tolerance = 1e-3F;
  const Box box = box_to_extend(velocity);
  const Grid grid(velocity.dim(), box.size());
  if (!pressure_ || weights_.grid() != grid) {
    weights_ = FaceField(grid);
    pressure_.emplace(grid, all_sides_open);
  }
  FaceField extended(grid);
  for (Field& faces : extended) {
    const int axis = faces.stagger();
    Field values(grid);
    Field known(grid);
    for_each_cell(Region(grid.cells()), [&](ivec3 p) {
      const ivec3 face = p + box.lo;
      const bool on_obstacle =
          obstacles != nullptr && (*obstacles)[face] + (*obstacles)[face - unit(axis)] > 0;
      values[p] = velocity[axis][face];
      known[p] = values[p] != 0 || on_obstacle ? 1 : 0;
    });
    extrapolate(values, known);
    for_each_cell(Region(faces.samples()), [&](ivec3 p) {
      faces[p] = values[grid.cells().nearest(p)];
      weights_[axis][p] = known[p] > 0 ? known_weight : 1;
    });
  }
  pressure_->project_weighted(extended, weights_, tolerance);
  for (Field& faces : velocity) {
    const Field& part = extended[faces.stagger()];
    Region(faces.samples()).for_each([&, last = part.samples().hi.x - 1](const Span& row) {
      const float* in = &part[part.samples().nearest(row.start - box.lo)];
      float* out = &faces[row.start];
      for (int x = 0; x < row.length; ++x) out[x] = in[std::clamp(x - box.lo.x, 0, last)];
    });
  }
}

}  // namespace billow
