#include "methods/transfer/seams/boundary_patches.hpp"

#include <numeric>

#include "methods/patches/search.hpp"

namespace billow {

void BoundaryPatches::place(const SeamRegion& seams, const PatchLattice& lattice,
                            const Region& region, const TransferOptions& options,
                            std::optional<int> reach) {
  grid_ = lattice.tiles().grid();
  options_ = options;
  shape_ = box_around(ivec3(0), options.seam_patch, grid_);
  entries_.clear();
  row_starts_.assign(grid_.rows() + 1, 0);
  const int stride = options.seam_stride;
  for (const Span& whole : region.spans()) {
    const Span span = whole.clipped(grid_.cells());
    if (span.start.y % stride != 0 || span.start.z % stride != 0) continue;
    ivec3 cell = span.start;
    for (cell.x = (cell.x + stride - 1) / stride * stride; cell.x < span.end(); cell.x += stride) {
      if (!seams.contains(cell)) continue;
      const std::optional<ivec3> offset = lattice.offset(cell / lattice.tiles().tile_size());
      if (!offset) continue;
      entries_.push_back({cell, *offset});
      ++row_starts_[grid_.row_of(cell) + 1];
    }
  }
  std::partial_sum(row_starts_.begin(), row_starts_.end(), row_starts_.begin());

  allowed_.clear();
  if (!reach) return;
  const int width = 2 * *reach + 1;
  for (const std::optional<PatchMatch>& match : lattice.matches())
    allowed_.push_back(match ? box_around(match->offset, width, grid_) : Box{});
}

}  // namespace billow
