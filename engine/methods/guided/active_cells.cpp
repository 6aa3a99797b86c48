#include "methods/guided/active_cells.hpp"

#include "grid/runs.hpp"

namespace billow {
namespace {

constexpr int active_tile_size = 4;
constexpr int least_margin = 3;
constexpr int most_margin = 6;

/// Adds the faces on the far sides of the grid to the lower faces of `cells`.
Region with_last_faces(const Region& cells, const Grid& grid) {
  Region faces;
  Region beyond;
  for (const Span& span : cells.spans()) {
    faces.add({span.start, span.length + (span.end() == grid.size().x ? 1 : 0)});
    for (int axis = 1; axis < grid.dim(); ++axis) {
      if (span.start[axis] + 1 == grid.size()[axis])
        beyond.add({span.start + unit(axis), span.length});
    }
  }
  return beyond.cells() > 0 ? united(faces, beyond.sorted()) : faces;
}

}  // namespace

ActiveCells::ActiveCells(const Grid& fine, int factor)
    : factor_(factor), tiles_(fine, active_tile_size) {}

void ActiveCells::find(const FineSmoke& smoke, const Field& target_density, float threshold) {
  const Grid& grid = smoke.grid();
  // The fine smoke is still a frame behind, and the target's shows where it is going.
  tiles_.turn_all_off();
  tiles_.turn_on_above(smoke.smoke().density(), threshold, smoke.smoke().region());
  Region(target_density.samples()).for_each([&](const Span& row) {
    RunsAbove(&target_density[row.start], row.length, threshold).for_each([&](int begin, int end) {
      tiles_.turn_on_over(
          {(row.start + begin * unit(0)) * factor_, (row.start + ivec3(end, 1, 1)) * factor_});
    });
  });
  // An eddy at the smoke's edge needs room to close in the air beside it.
  const int margin = std::clamp(factor_, least_margin, most_margin);
  tiles_.cover(grid.each_axis(margin), grid.cells(), near_smoke_, row_alignment);
  tiles_.cover(grid.each_axis(margin + 1) - unit(0), grid.all_samples(), surroundings_,
               row_alignment);
  faces_ = with_last_faces(near_smoke_, grid);
  coarse_ = coarsened(faces_, factor_);
}

void ActiveCells::cut_out_obstacles(const FineSmoke& smoke) {
  const ObstacleMask& obstacles = smoke.obstacles();
  if (obstacles.solids().empty() && obstacles.solid_cells().cells() == 0 &&
      smoke.zone_weights().empty()) {
    cells_ = near_smoke_;
    return;
  }
  Scratch<Field> scratch(smoke.pool(), smoke.grid(), faces_);
  near_smoke_.for_each(
      [&](const Span& span) { std::fill_n(&scratch[span.start], span.length, 1.0F); });
  smoke.zone_weights().apply(near_smoke_, std::span<Field>(static_cast<Field*>(&scratch), 1));
  for (const Solid& solid : obstacles.solids())
    for_cells_near(solid, 0, near_smoke_, [&](ivec3 cell, float) { scratch[cell] = 0; });
  clear(scratch, obstacles.solid_cells());
  constexpr float least_weight = 0.01F;
  cells_.clear();
  for (const Span& span : near_smoke_.spans())
    cells_.add_runs_above(span, &scratch[span.start], least_weight);
}

}  // namespace billow
