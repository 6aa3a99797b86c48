#include "methods/patches/blend_patches.hpp"

namespace billow {
namespace {

/// The weights along one axis, for each tile, from `overlap` before it to `overlap` after it.
class Profiles {
 public:
  Profiles(const TileMap& tiles, int axis, int overlap)
      : size_(tiles.tile_size()), overlap_(overlap) {
    const int count = tiles.tiles().hi[axis];
    const auto rise = [&](int past_border) {
      const auto reach = static_cast<float>(overlap);
      return glm::smoothstep(-reach, reach, static_cast<float>(past_border) + 0.5F);
    };
    for (int tile = 0; tile < count; ++tile) {
      for (int i = -overlap; i < size_ + overlap; ++i) {
        weights_.push_back((tile > 0 ? rise(i) : 1) * (tile + 1 < count ? 1 - rise(i - size_) : 1));
      }
    }
  }

  const float* at(int tile, int sample) const {
    return &weights_[tile * (size_ + 2 * overlap_) + sample - tile * size_ + overlap_];
  }

 private:
  int size_;
  int overlap_;
  std::vector<float> weights_;
};

}  // namespace

void blend_patches(const PatchLattice& lattice, std::span<const Field> source, SampleSite site,
                   float gain, int overlap, const Region& region, std::span<Field> blended) {
  const TileMap& tiles = lattice.tiles();
  const ivec3 margin = tiles.grid().each_axis(overlap);
  const std::array profiles{Profiles(tiles, 0, overlap), Profiles(tiles, 1, overlap),
                            Profiles(tiles, 2, overlap)};
  region.for_each([&](const Span& whole) {
    for (Field& component : blended) std::fill_n(&component[whole.start], whole.length, 0.0F);
    const Box run{whole.start, whole.start + ivec3(whole.length, 1, 1)};
    for_each_cell(tiles.tiles_over(run.grown(margin)), [&](ivec3 tile) {
      const std::optional<PatchMatch>& match = lattice.matches()[tiles.index(tile)];
      const Box patch = tiles.cells_of(tile);
      const Span span = whole.clipped(patch.grown(margin));
      if (!match || span.length == 0) return;

      const MatchReader reader(*match, patch, source, site);
      const float across =
          gain * *profiles[1].at(tile.y, span.start.y) * *profiles[2].at(tile.z, span.start.z);
      const float* along = profiles[0].at(tile.x, span.start.x);
      for (int k = 0; k < std::ssize(source); ++k) {
        RowBuffer<float> buffer;
        const float* values = reader.read(k, span, buffer.data());
        float* out = &blended[k][span.start];
        for (int x = 0, length = span.length; x < length; ++x)
          out[x] += across * along[x] * values[x];
      }
    });
  });
}

}  // namespace billow
