#include "import/shapes/outlines.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include "core/byte.hpp"
#include "core/error.hpp"
#include "formats/volumes/grid_header.hpp"
#include "formats/volumes/vdb.hpp"

namespace billow {
namespace {

constexpr int clear_rim = 3;  // The box has this many voxels around the shape.

/// Makes the box of a shape that reaches from `lo` to `hi`.
DistanceField box_for(int dim, vec3 lo, vec3 hi, int resolution) {
  const vec3 sides = hi - lo;
  const float longest = std::max({sides.x, sides.y, sides.z});
  const float voxel = longest / static_cast<float>(resolution);
  if (!std::isnormal(voxel)) throw InputError("it is too large or too small to be sampled");
  const Grid grid(dim, ivec3(glm::ceil(sides / voxel)) + 2 * clear_rim);
  check_readable_size(grid.size(), /*channels=*/2);  // The sweeps need a second array.
  return {.distances = Array(grid, 1),
          .centre = (lo + hi) / 2.0F,
          .voxel = voxel,
          .radius = longest / 2};
}

/// Whether some edge belongs to one triangle alone.
bool has_a_border(const Mesh& mesh) {
  std::vector<std::pair<int, int>> edges;
  for (const ivec3 corners : mesh.triangles) {
    for (int i = 0; i < 3; ++i) edges.emplace_back(std::minmax(corners[i], corners[(i + 1) % 3]));
  }
  std::ranges::sort(edges);
  for (auto edge = edges.begin(); edge != edges.end();) {
    const auto next = std::upper_bound(edge, edges.end(), *edge);
    if (next - std::exchange(edge, next) == 1) return true;
  }
  return false;
}

/// Returns the share of each pixel that the shape covers, with y up.
Array coverage_of(const Image& picture) {
  const Grid grid(2, {picture.width, picture.height, 1});
  Array alphas(grid, 1);
  Array greys(grid, 1);
  glm::dvec2 border(0);
  for_each_cell(grid.cells(), [&](ivec3 pixel) {
    const std::uint8_t* rgba = picture.at(pixel.x, picture.height - 1 - pixel.y);
    *alphas.at(pixel) = static_cast<float>(rgba[3]) / 255;
    *greys.at(pixel) = static_cast<float>(rgba[0] + rgba[1] + rgba[2]) / (3 * 255);
    if (!grid.cells().grown({-1, -1, 0}).contains(pixel)) border += glm::dvec2(*greys.at(pixel), 1);
  });
  const bool is_cut_out = std::ranges::min(alphas.values) < 0.5F;
  Array shares = std::move(is_cut_out ? alphas : greys);
  const auto background = static_cast<float>(is_cut_out ? 0 : border.x / border.y);
  for (float& share : shares.values) share = std::abs(share - background);
  constexpr float least_contrast = 0.1F;
  const float contrast = std::ranges::max(shares.values);
  for (float& share : shares.values) share = contrast < least_contrast ? 0 : share / contrast;
  return shares;
}

/// Turns shares into distances, by where they cross a half between neighbours.
Array distances_from(const Array& shares) {
  constexpr float unknown = 2;
  Array distances(shares.grid, 1);
  const Box cells = shares.grid.cells();
  for_each_cell(cells, [&](ivec3 cell) {
    const float own = 0.5F - *shares.at(cell);
    glm::vec2 slope(0);
    bool is_at_the_edge = false;
    for (int side = 0; side < 4; ++side) {
      const float other =
          0.5F - *shares.at(cells.nearest(cell + (side % 2 * 2 - 1) * unit(side / 2)));
      slope[side / 2] = std::max(slope[side / 2], std::copysign(1.0F, own) * (own - other));
      is_at_the_edge = is_at_the_edge || (own < 0) != (other < 0);
    }
    *distances.at(cell) = is_at_the_edge ? own / glm::length(slope) : std::copysign(unknown, own);
  });
  extend_distances(unknown, distances);
  return distances;
}

}  // namespace

std::optional<DistanceField> outline_of(const Mesh& mesh, int resolution) {
  Mesh welded = tidied(mesh);
  if (welded.triangles.empty()) return std::nullopt;
  vec3 lo(std::numeric_limits<float>::max());
  vec3 hi = -lo;
  for (const vec3 position : welded.positions) {
    lo = glm::min(lo, position);
    hi = glm::max(hi, position);
  }
  if (lo == hi) return std::nullopt;
  DistanceField field = box_for(3, lo, hi, resolution);
  const Grid grid = field.distances.grid;
  for (vec3& position : welded.positions)
    position = (position - field.centre) / field.voxel + grid.cells().middle();
  constexpr float band = 2;
  field.distances = distances_to_mesh(welded, grid, band);
  extend_distances(band, field.distances);
  field.is_open = has_a_border(welded);
  return field;
}

std::optional<DistanceField> outline_of(const Image& picture, int resolution) {
  const Array coverage = coverage_of(picture);
  Box covered;
  for_each_cell(coverage.grid.cells(), [&](ivec3 pixel) {
    if (*coverage.at(pixel) > 0.5F) covered = united(covered, box_at(pixel));
  });
  if (covered.empty()) return std::nullopt;
  DistanceField field = box_for(2, vec3(covered.lo.x, covered.lo.y, 0),
                                vec3(covered.hi.x, covered.hi.y, 0), resolution);
  Array shares(field.distances.grid, 1);
  const int taps = static_cast<int>(std::ceil(field.voxel));  // Along each side of a voxel.
  for_each_cell(shares.grid.cells().grown({-1, -1, 0}), [&](ivec3 cell) {
    for_each_cell({ivec3(0), {taps, taps, 1}}, [&](ivec3 tap) {
      const vec3 within = vec3(cell) + position_of(tap) / static_cast<float>(taps);
      vec3 place = field.centre + (within - shares.grid.cells().middle()) * field.voxel;
      place.z = 0.5F;
      if (coverage.grid.cells().contains(glm::floor(place)))
        *shares.at(cell) += coverage.sample(place - 0.5F) / static_cast<float>(taps * taps);
    });
  });
  if (std::ranges::max(shares.values) <= 0.5F)
    throw InputError("its lines are too thin to show; raise the shape's resolution");
  field.distances = distances_from(shares);
  return field;
}

Image billow_lettering() {
  using glm::vec2;
  // The strokes are chains of points, with the baseline at 0 and small letters 4 high.
  std::vector<vec2> points;
  constexpr int steps = 60;
  const auto line = [&](vec2 from, vec2 to) {
    for (int step = 0; step <= steps; ++step)
      points.push_back(glm::mix(from, to, static_cast<float>(step) / steps));
  };
  const auto arc = [&](vec2 centre, float radius, float degrees) {
    for (int step = -steps; step <= steps; ++step) {
      const float angle = glm::radians(degrees * static_cast<float>(step) / steps);
      points.push_back(centre + radius * vec2(std::cos(angle), std::sin(angle)));
    }
  };
  for (const vec2 stem : {vec2(0, 7), vec2(6.2, 4), vec2(8.8, 7), vec2(11.4, 7)})
    line({stem.x, 0}, stem);
  for (const float y : {0.0F, 3.8F, 7.0F}) line({0, y}, {1.8, y});
  arc({1.8, 1.9}, 1.9F, 90);
  arc({1.8, 5.4}, 1.6F, 90);
  arc({6.2, 6.6}, 0.1F, 180);
  arc({15.8, 2}, 2, 180);
  for (const float x : {21.3F, 24.3F}) {
    line({x - 1.5F, 4}, {x, 0});
    line({x, 0}, {x + 1.5F, 4});
  }

  constexpr float pixels_per_unit = 16;
  constexpr float pen_radius = 0.55F * pixels_per_unit;
  Image picture(448, 144);
  for (const vec2 point : points) {
    const vec3 pen(vec2(point.x + 1, 8 - point.y) * pixels_per_unit, 0.5F);
    for_each_cell(box_at(pen).grown({10, 10, 0}), [&](ivec3 pixel) {
      const float cover = 0.5F + pen_radius - glm::distance(position_of(pixel), pen);
      std::uint8_t& alpha = picture.at(pixel.x, pixel.y)[3];
      alpha = std::max(alpha, to_byte(std::clamp(cover, 0.0F, 1.0F)));
    });
  }
  return picture;
}

}  // namespace billow
