#include "solver/mapped/tile_lookup.hpp"

namespace billow {
namespace {

/// Adds the square of the slope of `values` along the axis whose cells are `Step` apart.
template <int Step>
void add_squared_slopes(const TileValues& values, int count, TileValues& sums) {
  constexpr int last = (tile_side - 1) * Step;
  for (int line = 0; line < count; line += tile_side * Step) {
    const float* in = &values[line];
    float* out = &sums[line];
    for (int i = 0; i < last; ++i) out[i] += (in[i + Step] - in[i]) * (in[i + Step] - in[i]);
    for (int i = last; i < last + Step; ++i)
      out[i] += (in[i] - in[i - Step]) * (in[i] - in[i - Step]);
  }
}

/// Where the flow has squeezed the smoke, a cell covers several of the kept ones, and a plain
/// lookup would skip some: that shows as stair steps and grain. So along each axis the kernel
/// widens with the cell's footprint, which leaves squeezed edges about as wide as other sharp ones.
///
/// Each reset resamples the smoke once more, which would show as a sudden softening. So the kernel
/// sharpens by about as much at first, and less and less until the next reset.
std::array<TileValues, 3> blurs_for(const std::array<TileValues, 3>& places, int dim, float wear) {
  constexpr float blur_of_a_reset = 0.5F;  // That is halfway between two samples; on one it is 0.
  const float sharpening = blur_of_a_reset * (1 - wear);
  constexpr float widest_unfiltered = 1.5F;  // The plain cubic still covers such a footprint.
  constexpr float blur_per_area = 0.35F;
  const int count = tile_volume(dim);
  std::array<TileValues, 3> blurs;
  for (int a = 0; a < dim; ++a) {
    std::fill_n(blurs[a].data(), count, -widest_unfiltered * widest_unfiltered);
    add_squared_slopes<1>(places[a], count, blurs[a]);
    add_squared_slopes<tile_side>(places[a], count, blurs[a]);
    if (dim == 3) add_squared_slopes<tile_side * tile_side>(places[a], count, blurs[a]);
    for (int i = 0; i < count; ++i) {
      const float t = std::abs(places[a][i] - static_cast<float>(static_cast<int>(places[a][i])));
      blurs[a][i] = std::min(std::max(blur_per_area * blurs[a][i], 0.0F), CubicSamples::most_blur) -
                    sharpening * 4 * t * (1 - t);
    }
  }
  return blurs;
}

}  // namespace

TileLookup::Vectors TileLookup::find_places(const FlowMap& map, const TileUpsampler& upsampler,
                                            int ratio, ivec3 tile, ivec3 origin) {
  const int dim = map.births().grid().dim();
  const ivec3 corner = tile * tile_side - origin;
  Vectors places;
  for (int a = 0; a < dim; ++a) {
    upsampler.read(map.displacement(a), tile, places[a]);
    for (int i = 0, count = tile_volume(dim); i < count; ++i) {
      const int own = corner[a] + (i >> (3 * a)) % tile_side;
      places[a][i] = static_cast<float>(own) + static_cast<float>(ratio) * places[a][i];
    }
  }
  return places;
}

TileLookup::TileLookup(const FlowMap& map, const TileUpsampler& upsampler, int ratio, ivec3 tile,
                       const TiledField& kept, float wear)
    : grid_(kept.grid()),
      places_(find_places(map, upsampler, ratio, tile, kept.origin())),
      blurs_(blurs_for(places_, grid_.dim(), wear)),
      samples_(grid_, tile_volume(grid_.dim()), places_, &blurs_) {
  for (int a = 0; a < grid_.dim(); ++a) {
    const auto last = static_cast<float>(grid_.size()[a] - 1);
    int before = 0;
    int after = 0;
    for (const float place : std::span(places_[a].data(), samples_.count)) {
      before |= static_cast<int>(place < 0);
      after |= static_cast<int>(place > last);
    }
    was_beyond_[a] = {before != 0, after != 0};
  }
}

void TileLookup::read(const TiledField& kept, const OpenSides& open, TileValues& out) const {
  samples_.read(kept, out);
  for (int a = 0; a < grid_.dim(); ++a) {
    const auto cells = static_cast<float>(grid_.size()[a]);
    for (int side = 0; side < 2; ++side) {
      if (!open[a][side] || !was_beyond_[a][side]) continue;
      for (int i = 0; i < samples_.count; ++i)
        out[i] *= std::clamp(side == 0 ? places_[a][i] + 1 : cells - places_[a][i], 0.0F, 1.0F);
    }
  }
}

}  // namespace billow
