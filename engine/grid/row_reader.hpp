#pragma once

#include <functional>
#include <vector>

#include "grid/array.hpp"
#include "grid/region.hpp"
#include "grid/tiled_field.hpp"
#include "grid/tiles.hpp"

namespace billow {

/// Reads one row of a scalar, given its first cell. It returns a span outside which the row is
/// zero, and writes the value of each cell x of that span to `out[x]`. Any thread may call it.
using RowReader = std::function<Span(ivec3 row, float* out)>;

/// A scalar or a vector that is read a row at a time, so that no copy of its zeros is ever made.
struct GridReader {
  GridReader(const Grid& shape, std::vector<RowReader> readers)
      : grid(shape), components(std::move(readers)) {}
  /// It keeps the array.
  GridReader(Array array);  // NOLINT(google-explicit-constructor): an array is such a grid.

  Grid grid;
  std::vector<RowReader> components;
};

// A dense field must outlive its reader. They cover the part of the grid `whole` that
// begins at `origin`, and the rest is zero.
GridReader read_part(const Field& field, const Grid& whole, ivec3 origin);
GridReader read_part(const TiledField& field, const Grid& whole, ivec3 origin);
/// The velocity is zero too, other than on the lower faces of the cells of the tiles that are on.
GridReader read_part(const FaceField& velocity, TileMap tiles, const Grid& whole, ivec3 origin);

/// These turn a 3D grid about x, so that what was along y is along z, or back. A grid of three
/// components is taken for a velocity on lower faces.
GridReader read_with_z_up(GridReader y_up);
Array with_z_up(Array y_up);
Array with_y_up(Array z_up);

/// Returns a dense copy.
Array read_whole(const GridReader& reader);

/// Reads `divided` / `divisor`, or zero where the divisor is.
RowReader read_quotient(RowReader divided, RowReader divisor);

}  // namespace billow
