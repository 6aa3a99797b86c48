#include "methods/library/stamper.hpp"

#include <glm/glm.hpp>

#include "grid/filter.hpp"

namespace billow {

struct Stamper::Stamp {
  PatchContent content;
  float weight = 0;
  float least = 0;  ///< The density that a content value of 0 stands for.
  float step = 0;   ///< The density that each further unit of content adds.
  Box tiles;
  Block<vec3> corners;  ///< The local coordinates of the corners of those tiles.
};

Stamper::Stamper(const Grid& coarse, int factor, LibraryOptions options)
    : factor_(factor),
      options_(std::move(options)),
      tiles_(coarse.refined(factor), stamp_tile),
      target_{.upsampled = Upsampler(coarse, tiles_.grid(), factor, centred)},
      mask_(coarse, tiles_.grid(), factor, centred),
      fitter_(coarse, factor, options_) {}

std::span<const Box> Stamper::begin_frame(const Field& coarse) {
  // The mask rises between these shares of the densest smoke nearby.
  constexpr float hidden_below = 0.01F;
  constexpr float whole_above = 0.2F;
  target_.coarse = coarse.clone();
  Field mask = coarse.clone();
  constexpr float mask_blur = 0.25F;
  smooth(mask, mask_blur);
  target_.local_maximum = local_maximum(mask, options_.patch);
  const Grid& grid = coarse.grid();
  tiles_.turn_all_off();
  for_each_cell(grid.cells(), [&](ivec3 cell) {
    mask[cell] = std::clamp(
        (mask[cell] / target_.local_maximum[cell] - hidden_below) / (whole_above - hidden_below),
        0.0F, 1.0F);
    const ivec3 size = grid.each_axis(factor_, 1);
    if (mask[cell] > 0) tiles_.turn_on_over(Box{cell * size, (cell + 1) * size}.grown(size / 2));
  });
  target_.upsampled.load(coarse);
  mask_.load(mask);

  target_.tiles.clear();
  for_each_cell(tiles_.tiles(), [&](ivec3 tile) {
    if (tiles_.is_on(tile)) target_.tiles.push_back(tiles_.cells_of(tile));
  });
  return target_.tiles;
}

void Stamper::stamp(const Library& library, std::span<const TrackedPatch> patches, int frame,
                    const ZoneWeights& zone_weights, Field& fine) {
  std::vector<Stamp> stamps(patches.size());
  parallel_for(static_cast<int>(patches.size()), 1,
               [&](int i) { stamps[i] = prepare(library, patches[i], frame); });
  parallel_for(static_cast<int>(target_.tiles.size()), 1,
               [&](int i) { blend(target_.tiles[i], stamps, fine); });
  fitter_.fit(target_, fine);

  for_each_tile_row(target_.tiles, [&](const Span& row) {
    const auto upsampled = row_of(target_.upsampled, row);
    float* values = &fine[row.start];
    for (int x = 0; x < row.length; ++x) {
      const float strength =
          options_.strength * zone_weights.at(position_of(row.start + x * unit(0)));
      values[x] = std::max(glm::mix(upsampled[x], values[x], strength), 0.0F);
    }
  });
}

Stamper::Stamp Stamper::prepare(const Library& library, const TrackedPatch& patch,
                                int frame) const {
  const Cage& cage = patch.cage;
  const Grid& grid = target_.coarse.grid();
  const auto factor = static_cast<float>(factor_);
  const int last = library.index().clips[patch.clip].length() - 1;
  Stamp stamp{.content = library.read(patch.clip, std::clamp(frame - patch.clip_start, 0, last)),
              .weight = patch.weight,
              .least = std::numeric_limits<float>::max(),
              .tiles = tiles_.tiles_over(cage.bounds(factor))};

  float most = 0;
  for_each_sample(cage, grid.each_axis(2 * options_.patch, 1), [&](vec3 position) {
    const float density = interpolate(target_.coarse, position);
    stamp.least = std::min(stamp.least, density);
    most = std::max(most, density);
  });
  stamp.step = (most - stamp.least) / 255;

  if (stamp.tiles.empty()) return stamp;
  const glm::mat3 inverse = glm::inverse(cage.axes());
  stamp.corners = Block<vec3>(stamp.tiles.size() + grid.each_axis(1));
  for_each_cell(stamp.corners.cells(), [&](ivec3 corner) {
    stamp.corners[corner] =
        cage.locate(vec3((stamp.tiles.lo + corner) * stamp_tile) / factor, inverse);
  });
  return stamp;
}

void Stamper::blend(const Box& tile, std::span<const Stamp> stamps, Field& fine) const {
  // Each holds the weighted density, the sum of weights and the cover w_r.
  Block<vec3> sums(tile.size());
  for (const Stamp& stamp : stamps) {
    if (!stamp.tiles.contains(tile.lo / stamp_tile)) continue;
    const vec3 half_size = vec3(stamp.content.size) / 2.0F;
    for_each_row(sums.cells(), [&](ivec3 row) {
      const vec3 place = vec3(tile.lo / stamp_tile - stamp.tiles.lo) +
                         vec3(0, row.y + 0.5, row.z + 0.5) / float{stamp_tile} + 0.5F;
      const vec3 start = stamp.corners.at(place);
      const vec3 step = (stamp.corners.at(place + vec3(1, 0, 0)) - start) / float{stamp_tile};
      vec3* sum = &sums[row];
      for (int x = 0; x < sums.size.x; ++x) {
        const vec3 local = start + (static_cast<float>(x) + 0.5F) * step;
        const float squared = glm::dot(local, local);
        if (!(squared < 1)) continue;
        const float density =
            stamp.least + stamp.step * stamp.content.at((local + 1.0F) * half_size);
        const float cover = stamp.weight * patch_kernel(std::sqrt(squared));
        float weight = cover;
        for (int power = 1; power < options_.sharpness; ++power) weight *= cover;
        sum[x] += vec3(weight * density, weight, cover);
      }
    });
  }

  // Where patches cover little, the coarse density fills in, so that the first patch does not pop
  // in.
  constexpr float full_cover = 0.3F;
  for_each_row(tile, [&](ivec3 start) {
    const auto upsampled = row_of(target_.upsampled, {start, sums.size.x});
    const auto mask = row_of(mask_, {start, sums.size.x});
    const vec3* sum = &sums[start - tile.lo];
    for (int x = 0; x < sums.size.x; ++x) {
      const float stamped = mask[x] * sum[x].x / (sum[x].y + 1e-30F);
      (&fine[start])[x] = glm::mix(upsampled[x], stamped, std::min(sum[x].z / full_cover, 1.0F));
    }
  });
}

}  // namespace billow
