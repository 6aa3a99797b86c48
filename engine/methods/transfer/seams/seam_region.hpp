#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "grid/tiles.hpp"
#include "methods/fine_smoke/obstacle_mask.hpp"
#include "solver/solid.hpp"

namespace billow {

/// Eight neighbouring cells along x, and which of their lower faces are unknowns of Eq. 4.
struct SeamBlock {
  static constexpr int width = 8;

  std::int32_t index;                ///< Of the first cell.
  std::array<std::uint8_t, 3> free;  ///< For each component, a bit for each cell.
};

/// The region Ω of §5: a band around each border of a patch with smoke. Detail is also cut off at
/// obstacles and closed sides, so those get a band too.
class SeamRegion {
 public:
  explicit SeamRegion(const Grid& grid);

  /// `region` must reach `width / 2 + 1` or more cells past the patches.
  void update(const TileMap& patches, int width, const ObstacleMask& obstacles,
              const OpenSides& open, const Region& region);

  bool contains(ivec3 cell) const { return flags_[cell] == seam; }

  /// The unknowns: each face of a cell of Ω, unless it lies on a solid or on a side of the grid.
  std::span<const SeamBlock> blocks() const { return blocks_; }

 private:
  static constexpr std::uint8_t seam = 1;
  static constexpr std::uint8_t solid = 2;

  void mark_borders(const TileMap& patches, int width, const OpenSides& open, const Span& span);
  void pack(const Span& span, int& packed_to);

  BasicField<std::uint8_t> flags_;
  Region marked_;
  Region blocked_;
  std::vector<SeamBlock> blocks_;
};

}  // namespace billow
