#include "methods/library/stamper.hpp"

#include <glm/glm.hpp>

#include "grid/calculus.hpp"
#include "grid/downsample.hpp"

namespace billow {
namespace {

constexpr int stamp_tile = 8;

/// Calls `visit(row)` for each row of each tile, in parallel.
template <class Visit>
void for_each_tile_row(std::span<const Box> tiles, const Visit& visit) {
  parallel_for(static_cast<int>(tiles.size()), 8, [&](int i) {
    for_each_row(tiles[i], [&](ivec3 start) { visit(Span{start, tiles[i].size().x}); });
  });
}

std::array<float, stamp_tile + widest_vector> row_of(const Upsampler& field, const Span& row) {
  std::array<float, stamp_tile + widest_vector> values{};
  field.read(row, values.data());
  return values;
}

/// Returns the maximum density within `reach` cells, so that a faint plume is masked against its
/// own peak. The result has a floor relative to the global peak, so that thin haze is still masked
/// out.
Field local_maximum(const Field& density, int reach) {
  constexpr float floor_share = 0.04F;
  const Box cells = density.samples();
  const float least = floor_share * peak(density, Region(cells)) + 1e-12F;
  Field densest = density.clone();
  for (int axis = 0; axis < density.grid().dim(); ++axis) {
    const Field before = densest.clone();
    for_each_cell(cells, [&](ivec3 cell) {
      float most = least;
      for (int step = -reach; step <= reach; ++step)
        most = std::max(most, before[cells.nearest(cell + step * unit(axis))]);
      densest[cell] = most;
    });
  }
  smooth(densest);
  return densest;
}

}  // namespace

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
      upsampled_(coarse, tiles_.grid(), factor, centred),
      mask_(coarse, tiles_.grid(), factor, centred),
      gain_(coarse, tiles_.grid(), factor, centred),
      fill_(coarse, tiles_.grid(), factor, centred) {}

std::span<const Box> Stamper::begin_frame(const Field& coarse) {
  // The mask rises between these shares of the densest smoke nearby.
  constexpr float hidden_below = 0.01F;
  constexpr float whole_above = 0.2F;
  coarse_ = coarse.clone();
  Field mask = coarse.clone();
  constexpr float mask_blur = 0.25F;
  smooth(mask, mask_blur);
  local_maximum_ = local_maximum(mask, options_.patch);
  const Grid& grid = coarse.grid();
  tiles_.turn_all_off();
  for_each_cell(grid.cells(), [&](ivec3 cell) {
    mask[cell] = std::clamp(
        (mask[cell] / local_maximum_[cell] - hidden_below) / (whole_above - hidden_below), 0.0F,
        1.0F);
    const ivec3 size = grid.each_axis(factor_, 1);
    if (mask[cell] > 0) tiles_.turn_on_over(Box{cell * size, (cell + 1) * size}.grown(size / 2));
  });
  upsampled_.load(coarse);
  mask_.load(mask);

  active_.clear();
  for_each_cell(tiles_.tiles(), [&](ivec3 tile) {
    if (tiles_.is_on(tile)) active_.push_back(tiles_.cells_of(tile));
  });
  return active_;
}

void Stamper::stamp(const Library& library, std::span<const TrackedPatch> patches, int frame,
                    const ZoneWeights& zone_weights, Field& fine) {
  std::vector<Stamp> stamps(patches.size());
  parallel_for(static_cast<int>(patches.size()), 1,
               [&](int i) { stamps[i] = prepare(library, patches[i], frame); });
  parallel_for(static_cast<int>(active_.size()), 1,
               [&](int i) { blend(active_[i], stamps, fine); });
  if (options_.follow > 0 && options_.fit == StampFit::carve) {
    carve_to_target(fine);
  } else {
    for (int pass = 0; pass < 2 && options_.follow > 0; ++pass) match_target_mass(fine);
  }

  for_each_tile_row(active_, [&](const Span& row) {
    const auto upsampled = row_of(upsampled_, row);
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
  const Grid& grid = coarse_.grid();
  const auto factor = static_cast<float>(factor_);
  const int last = library.index().clips[patch.clip].length() - 1;
  Stamp stamp{.content = library.read(patch.clip, std::clamp(frame - patch.clip_start, 0, last)),
              .weight = patch.weight,
              .least = std::numeric_limits<float>::max(),
              .tiles = tiles_.tiles_over(cage.bounds(factor))};

  float most = 0;
  for_each_sample(cage, grid.each_axis(2 * options_.patch, 1), [&](vec3 position) {
    const float density = interpolate(coarse_, position);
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
    const auto upsampled = row_of(upsampled_, {start, sums.size.x});
    const auto mask = row_of(mask_, {start, sums.size.x});
    const vec3* sum = &sums[start - tile.lo];
    for (int x = 0; x < sums.size.x; ++x) {
      const float stamped = mask[x] * sum[x].x / (sum[x].y + 1e-30F);
      (&fine[start])[x] = glm::mix(upsampled[x], stamped, std::min(sum[x].z / full_cover, 1.0F));
    }
  });
}

/// Scales each coarse neighbourhood toward the target's mass with a smooth gain, which the paper
/// does not do. Where the patches have too little smoke to scale, the target's density makes up the
/// rest. It does so only in the core of the smoke, because at the rim it would look like haze.
void Stamper::match_target_mass(Field& fine) {
  constexpr float most_gain = 3;
  constexpr float blur = 0.5F;
  constexpr float max_overshoot = 1.2F;
  constexpr float faint_share = 0.02F;
  const float ceiling = max_overshoot * peak(coarse_, Region(coarse_.samples()));
  Field wanted = coarse_.clone();
  Field gain(coarse_.grid());
  Field fill(coarse_.grid());
  downsample(fine, factor_, gain);
  smooth(wanted, blur);
  smooth(gain, blur);
  const float densest = peak(wanted, Region(wanted.samples())) + 1e-12F;
  constexpr float core = 0.25F;
  for_each_cell(gain.samples(), [&](ivec3 cell) {
    const float faint = faint_share * local_maximum_[cell];
    const float ratio =
        (std::max(wanted[cell], 0.0F) + faint) / (std::max(gain[cell], 0.0F) + faint);
    gain[cell] = std::pow(std::min(ratio, most_gain), options_.follow);
    fill[cell] = options_.follow * std::max(1 - most_gain / ratio, 0.0F);
  });
  gain_.load(gain);
  fill_.load(fill);
  for_each_tile_row(active_, [&](const Span& row) {
    const auto gains = row_of(gain_, row);
    const auto fills = row_of(fill_, row);
    const auto upsampled = row_of(upsampled_, row);
    float* values = &fine[row.start];
    for (int x = 0; x < row.length; ++x) {
      const float depth = glm::smoothstep(core, 2 * core, upsampled[x] / densest);
      values[x] = std::min(gains[x] * values[x] + depth * fills[x] * upsampled[x], ceiling);
    }
  });
}

/// Mixes the stamps with the target, and keeps smoke where that is above a smooth threshold, which
/// is found so that each neighbourhood has the target's mass. Too much smoke is thus cut away along
/// the stamps' own curls, and a stamp that the target has no smoke for vanishes whole.
void Stamper::carve_to_target(Field& fine) {
  constexpr int passes = 6;
  constexpr float share_of_stamps = 0.55F;
  constexpr float edge = 0.22F;
  constexpr float blur = 0.5F;
  constexpr float step = 0.5F;
  // A lower threshold would fill the stamps' creases, and bring back what lies outside the target.
  constexpr float lowest = 0.36F;
  constexpr float highest = 0.9F;
  const Grid& grid = coarse_.grid();
  const Field level = local_maximum(coarse_, 2);
  gain_.load(level);
  const Field stamped = fine.clone();
  Field threshold(grid);
  threshold.fill(0.5F);
  const auto carve = [&](float share) {
    fill_.load(threshold);
    for_each_tile_row(active_, [&](const Span& row) {
      const auto levels = row_of(gain_, row);
      const auto thresholds = row_of(fill_, row);
      const auto upsampled = row_of(upsampled_, row);
      const float* stamps = &stamped[row.start];
      for (int x = 0; x < row.length; ++x) {
        const float full = std::max(levels[x], 1e-12F);
        const float mixed =
            glm::mix(upsampled[x], std::min(stamps[x], full), share_of_stamps) / full;
        (&fine[row.start])[x] =
            glm::mix(stamps[x], full * glm::smoothstep(-edge, edge, mixed - thresholds[x]), share);
      }
    });
  };
  Field excess(grid);
  for (int pass = 1; pass < passes; ++pass) {
    carve(1);
    downsample(fine, factor_, excess);
    for_each_cell(grid.cells(), [&](ivec3 cell) { excess[cell] -= coarse_[cell]; });
    smooth(excess, blur);
    for_each_cell(grid.cells(), [&](ivec3 cell) {
      threshold[cell] =
          std::clamp(threshold[cell] + step * excess[cell] / level[cell], lowest, highest);
    });
  }
  carve(options_.follow);
}

}  // namespace billow
