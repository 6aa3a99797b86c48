#pragma once

#include "grid/tiled_field.hpp"

namespace billow {

/// Reads the cell values of a coarse grid on the tiles of one that is `factor` times finer. Unlike
/// the linear `Upsampler` it is cubic, so a sharp edge that is made from the result has no facets.
class TileUpsampler {
 public:
  enum class Spline : std::uint8_t {
    catmull_rom,  ///< It passes through the values, and may overshoot them.
    b_spline      ///< It is smoother, and never overshoots.
  };

  /// The coarse cells that the cells of a tile are made from, along one axis.
  struct Window {
    static constexpr int width = 8;
    int first = 0;
    /// Cell i of the tile is made from four of them, of which the first is this far on.
    std::array<int, tile_side> offsets{};
    /// Coarse cell k has the weight `weights[k][i]` in cell i.
    std::array<std::array<float, tile_side>, width> weights{};
  };

  /// A factor of 1 copies, whatever the spline.
  TileUpsampler(const Grid& coarse, int factor, Spline spline);

  /// Beyond the grid its last cells repeat. Returns false if the values are all zeros.
  bool read(const Field& coarse, ivec3 tile, TileValues& out) const;

 private:
  int factor_;
  std::array<std::vector<Window>, 3> windows_;
};

}  // namespace billow
