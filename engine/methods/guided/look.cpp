#include "methods/guided/look.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>
#include <glm/vec2.hpp>
#include <vector>

#include "core/random.hpp"
#include "grid/calculus.hpp"
#include "grid/downsample.hpp"
#include "grid/filter.hpp"
#include "grid/tiles.hpp"

namespace billow {
namespace {

/// Smoke is visible above the first of these shares of dense smoke, a veil below the second, and
/// opaque above the third.
constexpr float faintest_of_dense = 0.01F;
constexpr float veil_of_dense = 0.1F;
constexpr float opaque_of_dense = 0.2F;

/// Returns the value that a hundredth of the smoke exceeds, from a sample of its rows.
float dense_value(const Field& density, const Region& region) {
  constexpr std::int64_t enough_cells = 100'000;
  const auto row_step = static_cast<int>(region.cells() / enough_cells) + 1;
  const float top = peak(density, region);
  std::vector<float> values;
  for (const Span& span : region.spans()) {
    if (scramble(density.grid().row_of(span.start)) % row_step != 0) continue;
    for (const float value : std::span(&density[span.start], span.length)) {
      if (value > faintest_of_dense * top) values.push_back(value);
    }
  }
  if (values.empty()) return top;
  const auto dense = values.end() - 1 - std::ssize(values) / 100;
  std::ranges::nth_element(values, dense);
  return *dense;
}

/// Returns the cells that a blur can take the values above `least` to.
Region within_blur(const Field& field, const Region& region, float least) {
  constexpr int reach = 3;
  const Grid& grid = field.grid();
  TileMap tiles(grid, 2);
  tiles.turn_on_above(field, least, region);
  Region near;
  tiles.cover(grid.each_axis(reach), grid.cells(), near, row_alignment / 2);
  return near;
}

Box inner_cells(const Grid& grid) { return grid.cells().grown(grid.each_axis(-1)); }

/// A layer's thickness is its volume over its area. The mean area of the surfaces within it is the
/// summed gradient of the density, clamped to the layer, over the layer's range.
float thickness_of_veil(const Field& density, float dense, const Region& region) {
  const float least = faintest_of_dense * dense;
  const float most = veil_of_dense * dense;
  const Grid& grid = density.grid();
  const Strides step = grid.strides();
  const auto sums = region.fold<glm::dvec2>([&](const Span& whole) {
    const Span span = whole.clipped(inner_cells(grid));
    const float* row = &density[span.start];
    RowBuffer<float> volumes;
    RowBuffer<float> areas;
    for (int x = 0; x < span.length; ++x) {
      const auto slope = [=](Index stride) {
        return std::min(std::max(row[x + stride], least), most) -
               std::min(std::max(row[x - stride], least), most);
      };
      volumes[x] = std::min(row[x] - least, most - row[x]) > 0 ? 1 : 0;
      areas[x] = glm::length(vec3(slope(1), slope(step[1]), slope(step[2]))) / 2;
    }
    return glm::dvec2(row_sum(volumes.data(), span.length), row_sum(areas.data(), span.length));
  });
  return static_cast<float>(sums.x * (most - least) / (sums.y + 1e-30));
}

/// The direction of a flow in each of its cells, or zero, for reading on a finer grid.
class Headings {
 public:
  Headings(const Block<vec3>& directions, const Grid& fine) : directions_(directions) {
    for (int axis = 0; axis < 3; ++axis) {
      for (int i = 0; i < fine.size()[axis]; ++i)
        cells_[axis].push_back(i * directions.size[axis] / fine.size()[axis]);
    }
  }
  vec3 at(ivec3 cell) const {
    return directions_[{cells_[0][cell.x], cells_[1][cell.y], cells_[2][cell.z]}];
  }

 private:
  const Block<vec3>& directions_;
  std::array<std::vector<int>, 3> cells_;
};

/// Returns how much a turn of the surface counts: three times as much along the flow as across it.
/// The mean over all turns is 1, whichever way the surface faces.
float weight_of(vec3 turn, vec3 normal, vec3 heading, int dim) {
  const float along = glm::dot(turn, heading);
  const float facing = glm::dot(normal, heading);
  const float share = along * along / (glm::dot(turn, turn) + 1e-20F);
  return (1 + static_cast<float>(dim - 1) * share + facing * facing) / 2;
}

/// Writes how much of the surface of `sharp` each cell of `span` has, and that area times the angle
/// to the surface of `soft`.
void compare_surfaces(const Field& sharp, const Field& soft, const Headings& headings,
                      const Span& span, float* areas, float* angles) {
  constexpr float thickness = 0.3F;  // The surface reaches this far from an opacity of a half.
  const Grid& grid = sharp.grid();
  const Strides step = grid.strides();
  const auto gradient = [&](const float* at) {
    return vec3(at[1] - at[-1], at[step[1]] - at[-step[1]], at[step[2]] - at[-step[2]]) / 2.0F;
  };
  const float* values = &sharp[span.start];
  for (int x = 0; x < span.length; ++x) {
    if (std::abs(values[x] - 0.5F) >= thickness) continue;
    const vec3 slope = gradient(values + x);
    const vec3 soft_slope = gradient(&soft[span.start] + x);
    const vec3 normal = soft_slope / (glm::length(soft_slope) + 1e-12F);
    areas[x] = glm::length(slope);
    // The chord between two unit vectors stands for their angle.
    const vec3 turn = slope - areas[x] * normal;
    const vec3 heading = headings.at(span.start + x * unit(0));
    angles[x] = glm::length(turn) * weight_of(turn, normal, heading, grid.dim());
  }
}

/// Returns how much of the light from all sides reaches each block of smoke.
Field exposure_of(const Field& opacity) {
  constexpr float extinction = 1.5F;  // This is of an opaque block.
  const Grid& grid = opacity.grid();
  Field exposure(grid);
  for (int axis = 0; axis < grid.dim(); ++axis) {
    const int length = grid.size()[axis];
    Box ends = grid.cells();
    ends.hi[axis] = 1;
    for_each_cell(Region(ends), [&](ivec3 start) {
      for (const bool is_backward : {false, true}) {
        float light = 1;
        for (int i = 0; i < length; ++i) {
          const ivec3 cell = start + (is_backward ? length - 1 - i : i) * unit(axis);
          exposure[cell] += light / 2;
          if (opacity[cell] > 0) light *= std::exp(-extinction * opacity[cell]);
        }
      }
    });
  }
  return exposure;
}

}  // namespace

float ReliefMap::mean() const {
  return static_cast<float>(field_sum(angles) / (field_sum(areas) + 1e-30));
}

Field ReliefMap::deviations(float passes) const {
  constexpr float prior = 0.003F;  // Each block counts as having this much mean surface too.
  const float overall = mean();
  Field result(areas.grid());
  if (overall == 0) return result;
  Field nearby = areas.clone();
  result = angles.clone();
  smooth(nearby, passes);
  smooth(result, passes);
  for_each_cell(Region(areas.samples()), [&](ivec3 block) {
    result[block] = std::log((result[block] / overall + prior) / (nearby[block] + prior));
  });
  return result;
}

float measure_veil(const Field& density, const Region& region) {
  return thickness_of_veil(density, dense_value(density, region), region);
}

LookMeter::LookMeter(const Grid& grid, ScratchPool pool) : pool_(std::move(pool)) {
  for (int octave = 0; octave < relief_octaves; ++octave)
    pool_.reserve(grid.coarsened(1 << octave), 5);
}

Look LookMeter::measure(const Field& density, const Region& region, const FaceField& flow) const {
  Look look;
  const float dense = dense_value(density, region);
  const Region near = within_blur(density, region, faintest_of_dense * dense);
  look.veil = thickness_of_veil(density, dense, near);
  Scratch<Field> opacity(pool_, density.grid(), near);
  for_each_cell(near, [&, scale = 1 / (opaque_of_dense * dense + 1e-30F)](ivec3 cell) {
    opacity[cell] = std::clamp(scale * density[cell], 0.0F, 1.0F);
  });
  Block<vec3> directions = centre_velocities(flow);
  for_each_cell(Region(directions.cells()),
                [&](ivec3 cell) { directions[cell] /= glm::length(directions[cell]) + 1e-20F; });
  measure_relief(opacity, near, directions, 0, look);

  if (density.grid().dim() == 2) return look;  // All of flat smoke is seen.
  Field blocks(density.grid().coarsened(block_size));
  downsample(opacity, block_size, coarsened(near, block_size), blocks);
  const Field exposure = exposure_of(blocks);
  for (ReliefMap& map : look.relief) {
    for_each_cell(Region(blocks.samples()), [&](ivec3 block) {
      map.areas[block] *= exposure[block];
      map.angles[block] *= exposure[block];
    });
  }
  return look;
}

void LookMeter::measure_relief(const Field& opacity, const Region& region,
                               const Block<vec3>& directions, int octave, Look& look) const {
  const Grid& grid = opacity.grid();
  Scratch<Field> sharp(pool_, grid, region);
  Scratch<Field> soft(pool_, grid, region);
  Scratch<Field> areas(pool_, grid, region);
  Scratch<Field> angles(pool_, grid, region);
  // The first filter blurs by 0.7 cells, and the three together by twice that.
  smooth_once(opacity, 0.25F, region, sharp);
  smooth_once(sharp, 0.25F, region, areas);
  smooth_once(areas, 0.5F, region, soft);
  const Headings headings(directions, grid);
  region.for_each([&](const Span& whole) {
    for (Field* field : std::array<Field*, 2>{&areas, &angles})
      std::fill_n(&(*field)[whole.start], whole.length, 0.0F);
    const Span span = whole.clipped(inner_cells(grid));
    compare_surfaces(sharp, soft, headings, span, &areas[span.start], &angles[span.start]);
  });

  const int block = block_size >> octave;
  const Region blocks = coarsened(region, block);
  ReliefMap& map = look.relief[octave];
  map = {Field(grid.coarsened(block)), Field(grid.coarsened(block))};
  downsample(areas, block, blocks, map.areas);
  downsample(angles, block, blocks, map.angles);
  if (octave + 1 == relief_octaves) return;

  const Grid half = grid.coarsened(2);
  Region halved = coarsened(region, 2);
  Field means(half);
  downsample(sharp, 2, halved, means);
  measure_relief(means, within_blur(means, halved, faintest_of_dense), directions, octave + 1,
                 look);
}

}  // namespace billow
