#include "analysis/divergence.hpp"

#include <functional>
#include <glm/vec2.hpp>

#include "grid/calculus.hpp"

namespace billow {

double mean_absolute_divergence(const FaceField& u, const Field& density, float threshold) {
  const ivec3 size = u.grid().size();
  const auto rows = [&](int begin, int end) {
    glm::dvec2 sum_and_cells(0);
    RowBuffer<float> divergence;
    for (int row = begin; row < end; ++row) {
      const Span span{{0, row % size.y, row / size.y}, size.x};
      const float* smoke = &density[span.start];
      int cells = 0;
      for (int x = 0; x < size.x; ++x) cells += static_cast<int>(smoke[x] > threshold);
      if (cells == 0) continue;
      divergence_row(u, span, divergence.data());
      float sum = 0;
      for (int x = 0; x < size.x; ++x) sum += smoke[x] > threshold ? std::abs(divergence[x]) : 0;
      sum_and_cells += glm::dvec2(sum, cells);
    }
    return sum_and_cells;
  };
  constexpr int rows_per_task = 64;
  const auto total = parallel_fold<glm::dvec2>(u.grid().rows(), rows_per_task, rows, std::plus<>{});
  return total.x / std::max(total.y, 1.0);
}

}  // namespace billow
