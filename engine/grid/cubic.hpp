#pragma once

#include "grid/tiled_field.hpp"

namespace billow {

/// Reads any number of fields by cubic interpolation, all at the same points. There are at most as
/// many of those as a tile has cells.
///
/// The kernel is Catmull-Rom's, which keeps every sample, or a wider one of the same family
/// (Mitchell and Netravali 1988), which also filters.
struct CubicSamples {
  /// The widest kernel, at a blur of 2, is the mean of three samples. At 1 it is the B-spline.
  static constexpr float most_blur = 2;

  /// Finds the stencils of `points` points in `grid`. Along each axis, `places` are fractional
  /// indices, which are clamped to the cells. `blurs` may be null; a blur of b filters with a
  /// variance of b / 3 cells².
  CubicSamples(const Grid& grid, int points, const std::array<TileValues, 3>& places,
               const std::array<TileValues, 3>* blurs = nullptr);

  /// The result may overshoot, which suits smooth fields.
  void read(const Field& field, TileValues& out) const;
  /// The result is clamped to the samples that it is made of, so it has no new extremes.
  void read(const TiledField& field, TileValues& out) const;

  int dim;
  int count;
  /// A stencil has four samples along each axis, from this cell on, with these weights.
  alignas(64) std::array<std::array<std::int32_t, tile_volume(3)>, 3> firsts;
  std::array<std::array<TileValues, 4>, 3> weights;
};

}  // namespace billow
