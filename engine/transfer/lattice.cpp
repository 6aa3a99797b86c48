#include "transfer/lattice.hpp"

#include "transfer/match_reader.hpp"

namespace billow {

PatchLattice::PatchLattice(const Grid& fine, int patch_size)
    : tiles_(fine, patch_size), matches_(tiles_.count()) {}

void PatchLattice::match(const Matcher& matcher) {
  match_by([&](const Box& patch, const std::optional<PatchMatch>& last) -> PatchMatch {
    const ivec3 start = last ? last->offset : matcher.search_globally(patch);
    const ivec3 offset = matcher.search_locally(patch, start, last.has_value());
    return {offset, start, matcher.window(patch, start),
            matcher.terms(patch, offset, last.has_value())};
  });
}

void PatchLattice::match_by(
    FunctionRef<PatchMatch(const Box&, const std::optional<PatchMatch>&)> find) {
  active_.clear();
  for_each_cell(tiles_.tiles(), [&](ivec3 tile) {
    if (tiles_.is_on(tile)) {
      active_.push_back(tile);
    } else {
      matches_[tiles_.index(tile)].reset();
    }
  });
  parallel_for(static_cast<int>(active_.size()), 1, [&](int i) {
    std::optional<PatchMatch>& match = matches_[tiles_.index(active_[i])];
    match = find(tiles_.cells_of(active_[i]), match);
  });
}

void PatchLattice::compared_rows(const TransferOptions& options, Region& rows) const {
  rows.clear();
  for (const ivec3 tile : active_) {
    const Box patch = tiles_.cells_of(tile);
    const ivec3 size = patch.size();
    for (int row = 0, step = row_step(patch, options); row < size.y * size.z; row += step) {
      rows.add({patch.lo + ivec3(0, row % size.y, row / size.y), size.x});
    }
  }
}

void PatchLattice::set_match(ivec3 tile, const PatchMatch& match) {
  tiles_.turn_on(tile);
  active_.push_back(tile);
  matches_[tiles_.index(tile)] = match;
}

PatchLattice PatchLattice::restored(const Grid& fine, int patch_size, const MethodState& state) {
  PatchLattice lattice(fine, patch_size);
  if (state.patch_size != patch_size) return lattice;
  for_each_cell(lattice.tiles_.tiles(), [&](ivec3 tile) {
    if (const auto& match = state.matches[lattice.tiles_.index(tile)])
      lattice.set_match(tile, *match);
  });
  return lattice;
}

void PatchLattice::copy(std::span<const Field> high, const OpenSides& open, const Region& region,
                        FaceField& detail) const {
  const Grid& grid = detail.grid();
  const int size = tiles_.tile_size();
  region.for_each([&](const Span& whole) {
    for (int axis = 0; axis < grid.dim(); ++axis) {
      Box passable = grid.cells();
      passable.lo[axis] += open[axis][0] ? 0 : 1;
      passable.hi[axis] += open[axis][1] ? 1 : 0;
      const Span span = whole.clipped(passable);
      // A patch has the lower faces of its cells; the last face of the grid goes with the last one.
      ivec3 tile = grid.cells().nearest(span.start) / size;
      for (ivec3 p = span.start; p.x < span.end(); ++tile.x) {
        const bool is_last = tile.x + 1 == tiles_.tiles().hi.x;
        const int end = is_last ? span.end() : std::min((tile.x + 1) * size, span.end());
        if (const std::optional<PatchMatch>& match = matches_[tiles_.index(tile)]) {
          RowBuffer<float> buffer;
          const MatchReader reader(*match, tiles_.cells_of(tile), high, false);
          std::copy_n(reader.read(axis, {p, end - p.x}, buffer.data()), end - p.x,
                      &detail[axis][p]);
        }
        p.x = end;
      }
    }
  });
}

}  // namespace billow
