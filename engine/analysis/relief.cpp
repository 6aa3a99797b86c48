#include "analysis/relief.hpp"

#include <algorithm>
#include <cmath>
#include <glm/glm.hpp>
#include <utility>
#include <vector>

#include "grid/calculus.hpp"
#include "grid/downsample.hpp"

namespace billow {
namespace {

/// Returns 1 where the smoke looks solid, 0 in clear air, and a ramp between.
Field opacity_of(const Field& density) {
  constexpr float least_smoke = 0.01F;  // This is a share of the peak.
  constexpr double dense_percentile = 0.99;
  constexpr float solid_share = 0.2F;
  const Region cells(density.samples());
  const float faint = least_smoke * peak(density, cells);
  std::vector<float> values;
  for_each_cell(density.samples(), [&](ivec3 cell) {
    if (density[cell] > faint) values.push_back(density[cell]);
  });
  Field opacity(density.grid());
  if (values.empty()) return opacity;
  const auto dense =
      values.begin() + std::lround(dense_percentile * static_cast<double>(values.size() - 1));
  std::ranges::nth_element(values, dense);
  for_each_cell(cells, [&](ivec3 cell) {
    opacity[cell] = std::min(density[cell] / (solid_share * *dense), 1.0F);
  });
  return opacity;
}

/// Returns 1 in the cells that have at most two solid ones above them, themselves included.
Field open_to_the_sky(const Field& opacity) {
  const ivec3 size = opacity.grid().size();
  Field open(opacity.grid());
  for_each_cell(Box{ivec3(0), {size.x, 1, size.z}}, [&](ivec3 cell) {
    int solid = 0;
    for (cell.y = size.y - 1; cell.y >= 0; --cell.y) {
      solid += opacity[cell] > 0.5F ? 1 : 0;
      if (solid > 2) break;
      open[cell] = 1;
    }
  });
  return open;
}

Field gaussian_blur(const Field& field, float deviation) {
  const auto reach = static_cast<int>(std::lround(4 * deviation));
  std::vector<Tap> taps;
  float sum = 0;
  for (int offset = -reach; offset <= reach; ++offset) {
    const float distance = static_cast<float>(offset) / deviation;
    sum += taps.emplace_back(Tap{offset, std::exp(-distance * distance / 2)}).weight;
  }
  for (Tap& tap : taps) tap.weight /= sum;
  Field blurred = field.clone();
  filter(blurred, taps);
  return blurred;
}

vec3 central_gradient(const Field& field, ivec3 cell) {
  vec3 gradient(0);
  for (int axis = 0; axis < field.grid().dim(); ++axis) {
    const ivec3 ahead = field.samples().nearest(cell + unit(axis));
    const ivec3 behind = field.samples().nearest(cell - unit(axis));
    gradient[axis] =
        (field[ahead] - field[behind]) / static_cast<float>(ahead[axis] - behind[axis]);
  }
  return gradient;
}

}  // namespace

Relief measure_relief(const Field& density) {
  constexpr float surface_thickness = 0.3F;  // To each side of an opacity of a half.
  constexpr float least_upward = 0.3F;       // The cosine with the vertical.
  const Field opacity = opacity_of(density);
  const Field open = open_to_the_sky(opacity);
  const Region cells(density.samples());

  Relief relief;
  float scale = 0.7F;
  Field soft = gaussian_blur(opacity, scale);
  for (std::size_t i = 0; i < relief.by_scale.size(); ++i) {
    scale *= 2;
    const Field sharp = std::exchange(soft, gaussian_blur(opacity, scale));
    // The sums are of the angle times the area, and of the area: for all the surface, then the
    // crown.
    const auto sums = cells.fold<glm::dvec4>([&](const Span& row) {
      glm::dvec4 of_row(0);
      for (ivec3 cell = row.start; cell.x < row.end(); ++cell.x) {
        if (std::abs(sharp[cell] - 0.5F) >= surface_thickness) continue;
        const vec3 a = central_gradient(sharp, cell);
        const vec3 b = central_gradient(soft, cell);
        const float area = glm::length(a);
        const float cosine = glm::dot(a, b) / (area * glm::length(b) + 1e-12F);
        const glm::vec2 part(area * glm::degrees(std::acos(std::clamp(cosine, -1.0F, 1.0F))), area);
        of_row += glm::vec4(
            part, b.y < -least_upward * glm::length(b) ? open[cell] * part : glm::vec2(0));
      }
      return of_row;
    });
    relief.by_scale[i] = sums.x / (sums.y + 1e-30);
    if (i > 0) relief.crown += sums.z / (sums.w + 1e-30) / 2;
  }
  return relief;
}

}  // namespace billow
