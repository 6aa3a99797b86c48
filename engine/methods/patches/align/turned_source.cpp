#include "methods/patches/align/turned_source.hpp"

#include <algorithm>

#include "grid/calculus.hpp"
#include "methods/patches/match_reader.hpp"

namespace billow {
namespace {

/// The cells of a piece, around a narrow patch that begins at cell 0.
Box piece_of(const Grid& fine, const TransferOptions& options) {
  return Box{ivec3(0), fine.each_axis(options.narrow_patch, 1)}.grown(
      fine.each_axis(options.seam_patch / 2 + TurnedSource::reach(options)));
}

/// Has room for a piece for each match. Cell 0 has no edge that is used, so pieces begin at cell 1.
Grid stack_for(const PatchLattice& lattice, const TransferOptions& options) {
  const Grid& fine = lattice.tiles().grid();
  ivec3 size = piece_of(fine, options).size();
  size[fine.dim() - 1] *= static_cast<int>(std::ranges::count_if(
      lattice.matches(), [](const auto& match) { return match.has_value(); }));
  return {fine.dim(), size + 1};
}

}  // namespace

int TurnedSource::reach(const TransferOptions& options) {
  // Pieces overlap in the source, so a wide search around small patches would multiply the memory.
  return std::min(options.seam_search_range / 2, (options.narrow_patch + 1) / 4);
}

double TurnedSource::bytes_per_piece(const Grid& fine, const TransferOptions& options) {
  const int side = piece_of(fine, options).size().x;
  const Grid values(fine.dim(), (side + 1) * ivec3(pair_count(fine.dim()), 1, 1));
  return static_cast<double>(values.strides()[fine.dim() - 1] * side) *
         (sizeof(float) + sizeof(std::int16_t));
}

TurnedSource::TurnedSource(const PatchLattice& lattice, std::span<const Field> source,
                           const TransferOptions& options)
    : lattice_(lattice.tiles().grid(), lattice.tiles().tile_size()),
      grid_(stack_for(lattice, options)),
      vorticity_(grid_) {
  const TileMap& tiles = lattice.tiles();
  const Box shape = piece_of(tiles.grid(), options);
  std::vector<ivec3> matched;
  ivec3 corner = vorticity_.edges().lo;
  for_each_cell(tiles.tiles(), [&](ivec3 tile) {
    if (!lattice.offset(tile)) return;
    matched.push_back(tile);
    lattice_.set_match(tile, {.offset = corner - shape.lo - tiles.cells_of(tile).lo});
    corner += shape.size() * unit(grid_.dim() - 1);
  });

  parallel_for(static_cast<int>(matched.size()), 1, [&](int i) {
    const int index = tiles.index(matched[i]);
    const Box patch = tiles.cells_of(matched[i]);
    const MatchReader reader(*lattice.matches()[index], patch, source, SampleSite::edges);
    const Index components = vorticity_.components();
    for_each_row(shape.shifted(patch.lo), [&](ivec3 start) {
      const Span row{start, shape.size().x};
      float* out = vorticity_.at(start + lattice_.matches()[index]->offset);
      for (int k = 0; k < components; ++k) {
        RowBuffer<float> buffer;
        const float* values = reader.read(k, row, buffer.data());
        for (int x = 0; x < row.length; ++x) out[x * components + k] = values[x];
      }
    });
  });
}

std::vector<Field> vorticity_fields(const FaceField& velocity) {
  const Grid& grid = velocity.grid();
  const Box edges{grid.each_axis(1), grid.size()};
  std::vector<Field> fields;
  for (int k = 0; k < pair_count(grid.dim()); ++k) {
    Field& field = fields.emplace_back(grid);
    for_each_cell(Region(grid.cells()), [&](ivec3 cell) {
      field[cell] = vorticity_at(velocity, edges.nearest(cell), axis_pairs[k]);
    });
  }
  return fields;
}

}  // namespace billow
