#pragma once

#include "grid/upsample.hpp"
#include "methods/library/options.hpp"

namespace billow {

/// The target's smoke in one frame, as stamping needs it.
struct StampTarget {
  Field coarse;
  Field local_maximum;
  Upsampler upsampled;     ///< It reads `coarse`, which shows where there is no patch.
  std::vector<Box> tiles;  ///< Only these fine cells may get smoke.
};

inline constexpr int stamp_tile = 8;

/// Calls `visit(row)` for each row of each tile, in parallel.
template <class Visit>
void for_each_tile_row(std::span<const Box> tiles, const Visit& visit) {
  parallel_for(static_cast<int>(tiles.size()), 8, [&](int i) {
    for_each_row(tiles[i], [&](ivec3 start) { visit(Span{start, tiles[i].size().x}); });
  });
}

inline std::array<float, stamp_tile + widest_vector> row_of(const Upsampler& field,
                                                            const Span& row) {
  std::array<float, stamp_tile + widest_vector> values{};
  field.read(row, values.data());
  return values;
}

/// Returns the maximum density within `reach` cells, so that a faint plume is masked against its
/// own peak. The result has a floor relative to the global peak, so that thin haze is still masked
/// out.
Field local_maximum(const Field& density, int reach);

/// Fits stamped smoke to the target's mass nearby, in either of the ways of `library.fit`.
class StampFitter {
 public:
  StampFitter(const Grid& coarse, int factor, const LibraryOptions& options);
  void fit(const StampTarget& target, Field& fine);

 private:
  void match_target_mass(const StampTarget& target, Field& fine);
  void carve_to_target(const StampTarget& target, Field& fine);

  int factor_;
  StampFit way_;
  float follow_;
  /// Carving reads its level through the first, and its threshold through the second.
  Upsampler gain_;
  Upsampler fill_;
};

}  // namespace billow
