#include "method/blockage.hpp"

namespace billow {
namespace {

/// Adds the runs of `row` whose values are above `threshold`.
void add_runs_above(const Span& row, const float* values, float threshold, Region& region) {
  for (int x = 0; x < row.length; ++x) {
    const int begin = x;
    while (x < row.length && values[x] > threshold) ++x;
    if (x > begin) region.add({row.start + begin * unit(0), x - begin});
  }
}

}  // namespace

void Blockage::update(const Scene& scene, const FlowFrame& target, int factor) {
  const Grid fine = target.density.grid().refined(factor);
  place_solids(scene, fine, target.number, solids_);
  if (target.obstacles == nullptr) return;
  Array marks = to_array(*target.obstacles);
  if (marks == marks_) return;

  marks_ = std::move(marks);
  marked_.clear();
  near_marked_.clear();
  Upsampler share(marks_.grid, fine, factor, centred);
  share.load(*target.obstacles);
  for_each_row(fine.cells(), [&](ivec3 start) {
    const Span row{start, fine.size().x};
    RowBuffer<float> shares;
    share.read(row, shares.data());
    add_runs_above(row, shares.data(), 0.5F, marked_);
    add_runs_above(row, shares.data(), 0, near_marked_);
  });
}

void Blockage::cut_out(const Region& region, FaceField& detail) const {
  for (const Solid& solid : solids_) {
    for_cells_near(solid, 1, region, [&](ivec3 cell, float distance) {
      for (Field& faces : detail) {
        const ivec3 behind = cell - unit(faces.stagger());
        if (distance < 0 || solid.distance(position_of(behind)) < 0) faces[cell] = 0;
      }
    });
  }
  for (const Span& span : marked_.spans()) {
    for (Field& faces : detail) {
      for (const ivec3 start : {span.start, span.start + unit(faces.stagger())})
        std::fill_n(&faces[start], span.length, 0.0F);
    }
  }
}

}  // namespace billow
