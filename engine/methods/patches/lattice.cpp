#include "methods/patches/lattice.hpp"

#include "methods/patches/match_reader.hpp"

namespace billow {

PatchLattice::PatchLattice(const Grid& fine, int patch_size)
    : tiles_(fine, patch_size), matches_(tiles_.count()) {}

void PatchLattice::match(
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
    if (!tiles_.is_on(tile)) continue;
    const Box patch = tiles_.cells_of(tile);
    const ivec3 size = patch.size();
    for (int row = 0, step = row_step(patch, options); row < size.y * size.z; row += step) {
      rows.add({patch.lo + ivec3(0, row % size.y, row / size.y), size.x});
    }
  }
}

glm::dvec3 PatchLattice::terms() const {
  glm::dvec3 sums(0);
  for (const std::optional<PatchMatch>& match : matches_) {
    if (match) sums += glm::dvec3(match->terms[0], match->terms[1], match->terms[2]);
  }
  return sums;
}

void PatchLattice::set_match(ivec3 tile, const PatchMatch& match) {
  tiles_.turn_on(tile);
  active_.push_back(tile);
  matches_[tiles_.index(tile)] = match;
}

void PatchLattice::save_to(MethodState& state) const {
  state.attachments.put("patch matches", tiles_.tile_size(), matches_);
}

std::optional<PatchLattice> PatchLattice::saved_in(const MethodState& state, const Grid& fine) {
  int patch_size = 0;
  std::vector<std::optional<PatchMatch>> matches;
  if (!state.attachments.get("patch matches", patch_size, matches)) return std::nullopt;
  PatchLattice lattice(fine, patch_size);
  // They were made on a part of the grid.
  if (matches.size() != lattice.matches_.size()) return std::nullopt;
  for_each_cell(lattice.tiles_.tiles(), [&](ivec3 tile) {
    if (const auto& match = matches[lattice.tiles_.index(tile)]) lattice.set_match(tile, *match);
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
          const MatchReader reader(*match, tiles_.cells_of(tile), high, SampleSite::faces);
          std::copy_n(reader.read(axis, {p, end - p.x}, buffer.data()), end - p.x,
                      &detail[axis][p]);
        }
        p.x = end;
      }
    }
  });
}

}  // namespace billow
