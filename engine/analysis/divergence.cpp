#include "analysis/divergence.hpp"

#include <glm/vec2.hpp>

#include "grid/calculus.hpp"

namespace billow {

double mean_absolute_divergence(const FaceField& u, const Field& density, float threshold) {
  const auto total = Region(u.grid().cells()).fold<glm::dvec2>([&](const Span& row) {
    const float* smoke = &density[row.start];
    int cells = 0;
    for (int x = 0; x < row.length; ++x) cells += static_cast<int>(smoke[x] > threshold);
    if (cells == 0) return glm::dvec2(0);
    RowBuffer<float> divergence;
    divergence_row(u, row, divergence.data());
    float sum = 0;
    for (int x = 0; x < row.length; ++x) sum += smoke[x] > threshold ? std::abs(divergence[x]) : 0;
    return glm::dvec2(sum, cells);
  });
  return total.x / std::max(total.y, 1.0);
}

}  // namespace billow
