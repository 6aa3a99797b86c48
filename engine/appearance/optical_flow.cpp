#include "appearance/optical_flow.hpp"

#include <glm/mat2x2.hpp>
#include <glm/matrix.hpp>

#include "grid/resize.hpp"

namespace billow {

Motion smooth_optical_flow(const Field& before, const Field& now, float smoothing) {
  constexpr int coarsest_side = 24;
  constexpr int refinements = 3;
  constexpr float damping = 1e-5F;  // Where there is no texture, the coarser level's motion stands.
  const Grid& grid = now.grid();
  Motion motion{Field(grid), Field(grid)};
  if (grid.shortest_side() > coarsest_side) {
    const Grid half = grid.coarsened(2);
    const Motion coarse =
        smooth_optical_flow(resized(before, half), resized(now, half), smoothing / 2);
    motion = planes_of<2>([&](int axis) {
      const Field enlarged = resized(coarse[axis], grid);
      return plane_of(grid, [&](ivec3 p) { return 2 * enlarged[p]; });
    });
  }

  const float window = std::max(smoothing, 2.0F);
  for (int refinement = 0; refinement < refinements; ++refinement) {
    const Field moved = warped(before, motion);
    const auto terms = planes_of<3>([&](int term) {
      return plane_of(grid, [&](ivec3 p) {
        return term == 2 ? moved[p] - now[p]
                         : (gradient_at(moved, p) + gradient_at(now, p))[term] / 2;
      });
    });
    const auto mean = [&](int a, int b) {
      return blurred_by(plane_of(grid, [&](ivec3 p) { return terms[a][p] * terms[b][p]; }), window);
    };
    const std::array sums{mean(0, 0), mean(0, 1), mean(1, 1), mean(0, 2), mean(1, 2)};
    motion = planes_of<2>([&](int axis) {
      const auto corrected = [&](ivec3 p) {
        const glm::mat2 normal(sums[0][p] + damping, sums[1][p], sums[1][p], sums[2][p] + damping);
        return motion[axis][p] +
               std::clamp((glm::inverse(normal) * glm::vec2(sums[3][p], sums[4][p]))[axis], -1.0F,
                          1.0F);
      };
      return blurred_by(plane_of(grid, corrected), window);
    });
  }
  return motion;
}

}  // namespace billow
