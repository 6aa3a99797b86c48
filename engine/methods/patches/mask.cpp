#include "methods/patches/mask.hpp"

namespace billow {

DensityMask::DensityMask(const Grid& coarse, const Grid& fine, int factor, ScratchPool pool)
    : coarse_(coarse),
      pool_(std::move(pool)),
      upsampler_(coarse, fine, factor, centred),
      smoky_(fine, factor) {
  pool_.reserve(fine, 1);
}

void DensityMask::update(const Field& coarse_density, float threshold) {
  smoky_.turn_all_off();
  for_each_cell(coarse_.samples(), [&](ivec3 cell) {
    coarse_[cell] = coarse_density[cell] > threshold ? 1 : 0;
    if (coarse_[cell] != 0) smoky_.turn_on(cell);
  });

  const Grid& grid = smoky_.grid();
  smoky_.cover(grid.each_axis(smoky_.tile_size()), grid.cells(), region_);
  Field& fine = fine_.emplace(pool_, grid, region_);
  upsampler_.load(coarse_density);
  region_.for_each([&, threshold](const Span& span) {
    float* values = &fine[span.start];
    upsampler_.read(span, values);
    for (int x = 0; x < span.length; ++x) values[x] = values[x] > threshold ? 1.0F : 0.0F;
  });
}

}  // namespace billow
