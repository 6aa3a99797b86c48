#pragma once

#include "grid/scratch.hpp"
#include "solver/mapped/result_tiles.hpp"
#include "solver/solid.hpp"

namespace billow {

/// Blur spreads a thin sheet over many times its width, but never takes it away. So there is no
/// sharp smoke that is more than this many times the soft.
inline constexpr float most_contrast = 32;

/// Keeps sharp scalars out of obstacles, whose surfaces are then as fine as the result.
class SharpObstacles {
 public:
  /// `solids` and the `blocked` cells are on the motion's grid. It keeps references to `result` and
  /// to `solids`.
  SharpObstacles(const ResultTiles& result, std::span<const Solid> solids, const Region& blocked,
                 const ScratchPool& pool);

  /// Clears the cells of a tile that lie in an obstacle, and those whose only `soft` smoke nearby
  /// lies on the other side of a thin one.
  void cut_out(const Field& soft, ivec3 tile, TileValues& values) const;

 private:
  void cut_out(const Solid& solid, const Field& soft, ivec3 tile, TileValues& values) const;

  const ResultTiles& result_;
  std::span<const Solid> solids_;
  std::optional<Scratch<Field>> blocked_;  ///< It is 1 in the blocked cells, if there are any.
};

}  // namespace billow
