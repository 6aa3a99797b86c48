#include "transfer/boundary_patches.hpp"

#include <numeric>

#include "grid/calculus.hpp"
#include "transfer/patch_distance.hpp"
#include "transfer/search.hpp"

namespace billow {
namespace {

/// The match of the narrow patch that holds `cell` or, if that one is empty, of one nearby.
ivec3 inherited_offset(const PatchLattice& lattice, ivec3 cell, int seam_width) {
  const TileMap& tiles = lattice.tiles();
  std::optional<ivec3> offset = lattice.offset(cell / tiles.tile_size());
  if (offset) return *offset;
  const Box reach = box_at(cell).grown(tiles.grid().each_axis((seam_width + 1) / 2));
  for_each_cell(tiles.tiles_over(reach), [&](ivec3 tile) {
    if (!offset) offset = lattice.offset(tile);
  });
  return offset.value_or(ivec3(0));
}

}  // namespace

Vorticity::Vorticity(const Grid& grid)
    : components_(pair_count(grid.dim())),
      edges_{grid.each_axis(1), grid.size()},
      values_(Grid(grid.dim(), place(grid.size()))) {}

void Vorticity::update(const FaceField& velocity, const Region& region) {
  region.for_each([&](const Span& whole) {
    const Span span = whole.clipped(edges_);
    if (span.length > 0) vorticity_row(velocity, span, &values_[place(span.start)]);
  });
}

void BoundaryPatches::place(const SeamRegion& seams, const PatchLattice& lattice,
                            const Region& around, const TransferOptions& options) {
  grid_ = lattice.tiles().grid();
  options_ = options;
  entries_.clear();
  row_starts_.assign(grid_.rows() + 1, 0);
  const int stride = options.seam_stride;
  for (const Span& whole : around.spans()) {
    const Span span = whole.clipped(grid_.cells());
    if (span.start.y % stride != 0 || span.start.z % stride != 0) continue;
    ivec3 cell = span.start;
    for (cell.x = (cell.x + stride - 1) / stride * stride; cell.x < span.end(); cell.x += stride) {
      if (!seams.contains(cell)) continue;
      entries_.push_back({cell, inherited_offset(lattice, cell, options.seam_width)});
      ++row_starts_[grid_.row_of(cell) + 1];
    }
  }
  std::partial_sum(row_starts_.begin(), row_starts_.end(), row_starts_.begin());
}

void BoundaryPatches::search(const Vorticity& detail, const Vorticity& source) {
  parallel_for(static_cast<int>(entries_.size()), 64, [&](int k) {
    throw_if_stopped();
    Entry& entry = entries_[k];
    const Box patch = box_around(entry.centre, options_.seam_patch, grid_).clipped(detail.edges());
    const Box anywhere = offsets_within(patch, source.edges());
    const ivec3 start = anywhere.nearest(entry.offset);
    const Box window = box_around(start, options_.seam_search_range, grid_).clipped(anywhere);
    const Patch own(detail.values(), detail.place(patch.lo));
    const ivec3 size = detail.place(patch.size());
    const auto energy = [&](ivec3 offset, float limit) {
      return patch_distance(own, {source.values(), source.place(patch.lo + offset)}, size, limit);
    };
    entry.offset = adaptive_search(window, start, options_.search_step, energy);
  });
}

double BoundaryPatches::vote(const Vorticity& detail, const Vorticity& source, const Region& around,
                             FaceField& misfit) const {
  return around.fold<double>([&](const Span& whole) {
    for (int k = 0; k < detail.components(); ++k) {
      std::fill_n(&misfit[k][whole.start], whole.length, 0.0F);
    }
    const Span span = whole.clipped(detail.edges());
    return span.length > 0 ? vote_along(detail, source, span, misfit) : 0;
  });
}

/// Each row gathers the votes for it, so no two threads write to one place.
double BoundaryPatches::vote_along(const Vorticity& detail, const Vorticity& source,
                                   const Span& span, FaceField& misfit) const {
  const Index components = detail.components();
  std::array<float, std::size_t{3} * Grid::longest_side> sums;
  std::array<float, std::size_t{3} * Grid::longest_side> squares;
  std::array<int, Grid::longest_side + 1> steps;  // In the number of votes.
  std::fill_n(sums.begin(), components * span.length, 0.0F);
  std::fill_n(squares.begin(), components * span.length, 0.0F);
  std::fill_n(steps.begin(), span.length + 1, 0);
  const float* own = &detail.values()[detail.place(span.start)];

  const Box shape = box_around(ivec3(0), options_.seam_patch, grid_);
  const Box centres = Box{span.start - shape.hi + 1, span.start - shape.lo + 1};
  for_each_row(centres.clipped(grid_.cells()), [&](ivec3 centre_row) {
    const int row = grid_.row_of(centre_row);
    for (int k = row_starts_[row]; k < row_starts_[row + 1]; ++k) {
      const Entry& entry = entries_[k];
      const int begin = std::max(entry.centre.x + shape.lo.x - span.start.x, 0);
      const int end = std::min(entry.centre.x + shape.hi.x - span.start.x, span.length);
      if (begin >= end) continue;
      ++steps[begin];
      --steps[end];
      const float* match = source.values().data() +
                           source.values().grid().index(source.place(span.start + entry.offset));
      for (Index i = components * begin; i < components * end; ++i) {
        const float difference = match[i] - own[i];
        sums[i] += difference;
        squares[i] += difference * difference;
      }
    }
  });

  const auto out = misfit.pointers(grid_.index(span.start));
  float energy = 0;
  for (int x = 0, votes = 0; x < span.length; ++x) {
    votes += steps[x];
    if (votes == 0) continue;
    const float share = 1 / static_cast<float>(votes);
    for (Index k = 0; k < components; ++k) {
      out[k][x] = share * sums[components * x + k];
      energy += share * squares[components * x + k];
    }
  }
  return energy;
}

}  // namespace billow
