#include "analysis/relief.hpp"

#include <algorithm>
#include <cmath>
#include <glm/glm.hpp>
#include <utility>
#include <vector>

#include "analysis/blur.hpp"
#include "grid/calculus.hpp"

namespace billow {
namespace {

/// Returns 1 where the smoke looks solid, 0 in clear air, and a ramp between.
Field opacity_of(const Field& density) {
  constexpr float solid_share = 0.2F;
  const float solid = solid_share * dense_value(density);
  Field opacity(density.grid());
  if (solid == 0) return opacity;
  for_each_cell(Region(density.samples()),
                [&](ivec3 cell) { opacity[cell] = std::min(density[cell] / solid, 1.0F); });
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

}  // namespace

float dense_value(const Field& density) {
  constexpr float least_smoke = 0.01F;  // This is a share of the peak.
  constexpr double dense_percentile = 0.99;
  const float faint = least_smoke * peak(density);
  std::vector<float> values;
  for_each_cell(density.samples(), [&](ivec3 cell) {
    if (density[cell] > faint) values.push_back(density[cell]);
  });
  if (values.empty()) return 0;
  const auto dense =
      values.begin() + std::lround(dense_percentile * static_cast<double>(values.size() - 1));
  std::ranges::nth_element(values, dense);
  return *dense;
}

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
