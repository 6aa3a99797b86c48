#include "methods/fine_smoke/obstacle_mask.hpp"

namespace billow {

void ObstacleMask::update(const Scene& scene, const FlowFrame& target, int factor) {
  const Grid fine = target.density.grid().refined(factor);
  move_to(scene, fine, {.frame = target.number});
  if (target.obstacles == nullptr) return;
  Array coarse_mask = to_array(*target.obstacles);
  if (coarse_mask == coarse_mask_) return;

  coarse_mask_ = std::move(coarse_mask);
  solid_cells_.clear();
  nearby_cells_.clear();
  coverage_ = Upsampler(coarse_mask_.grid, fine, factor, centred);
  coverage_.load(*target.obstacles);
  for_each_row(fine.cells(), [&](ivec3 start) {
    const Span row{start, fine.size().x};
    RowBuffer<float> shares;
    coverage_.read(row, shares.data());
    solid_cells_.add_runs_above(row, shares.data(), 0.5F);
    nearby_cells_.add_runs_above(row, shares.data(), 0);
  });
}

void ObstacleMask::cut_out(const Region& region, FaceField& detail) const {
  for (const Solid& solid : solids_) {
    for_cells_near(solid, 1, region, [&](ivec3 cell, float distance) {
      for (Field& faces : detail) {
        const ivec3 behind = cell - unit(faces.stagger());
        if (distance < 0 || solid.distance(position_of(behind)) < 0) faces[cell] = 0;
      }
    });
  }
  for (const Span& span : solid_cells_.spans()) {
    for (Field& faces : detail) {
      for (const ivec3 start : {span.start, span.start + unit(faces.stagger())})
        std::fill_n(&faces[start], span.length, 0.0F);
    }
  }
}

void ObstacleMask::fade(const OpenSides& open, const Region& region, Potential& potential) const {
  constexpr float width = 5;
  constexpr float clearance = 1.5F;  // From the centre of a cell past those that share its edges.
  const Grid& grid = potential.grid();
  const auto scale = [&](ivec3 cell, float share) {
    for (Field& component : potential.components())
      component[cell] *= glm::smoothstep(0.0F, 1.0F, share);
  };
  for (const Solid& solid : solids_) {
    for_cells_near(solid, clearance + width, region, [&](ivec3 cell, float distance) {
      scale(cell, (distance - clearance) / width);
    });
  }
  nearby_cells_.for_each([&](const Span& span) {
    RowBuffer<float> shares;
    coverage_.read(span, shares.data());
    for (int x = 0; x < span.length; ++x) scale(span.start + x * unit(0), 1 - 2 * shares[x]);
  });
  for (const Span& span : solid_cells_.spans()) {
    for (std::size_t k = 0; Field & component : potential.components()) {
      const ivec3 both = unit(axis_pairs[k].a) + unit(axis_pairs[k].b);
      for_each_row({span.start, span.start + both + 1}, [&](ivec3 start) {
        std::fill_n(&component[start], span.length + both.x, 0.0F);
      });
      ++k;
    }
  }
  for (int side = 0; side < 2 * grid.dim(); ++side) {
    const int axis = side / 2;
    if (open[axis][side % 2]) continue;
    const int wall = side % 2 * grid.size()[axis];
    Box near = grid.all_samples();
    near.lo[axis] = wall - static_cast<int>(width);
    near.hi[axis] = wall + static_cast<int>(width);
    region.for_each([&](const Span& whole) {
      const Span span = whole.clipped(near);
      for (ivec3 cell = span.start; cell.x < span.end(); ++cell.x)
        scale(cell, static_cast<float>(std::abs(cell[axis] - wall)) / width);
    });
  }
}

}  // namespace billow
