#include "methods/wavelet/noise.hpp"

#include <Eigen/Cholesky>
#include <glm/geometric.hpp>

#include "grid/region.hpp"

namespace billow {
namespace {

/// Returns the matrix of the least-squares B-spline fit at half the resolution. Cook and DeRose
/// tabulate it as a filter of 32 taps; deriving it here also serves short, non-periodic axes.
std::vector<float> half_resolution_fit(int size, Wrap wrap) {
  const bool periodic = wrap == Wrap::periodic;
  // These are 120 times the inner products of B-splines that are 0, 1 and 2 samples apart.
  constexpr std::array overlaps{66.0, 26.0, 1.0};
  const int coarse = (size + 1) / 2;
  Eigen::MatrixXd refine = Eigen::MatrixXd::Zero(size, coarse);
  Eigen::MatrixXd gram = Eigen::MatrixXd::Zero(size, size);
  for (int i = 0; i < size; ++i) {
    const int other = i / 2 + (i % 2 == 0 ? -1 : 1);
    refine(i, i / 2) += 0.75;
    refine(i, periodic ? (other + coarse) % coarse : std::clamp(other, 0, coarse - 1)) += 0.25;
    for (int j = i - 2; j <= i + 2; ++j) {
      if (periodic || (j >= 0 && j < size)) gram(i, (j + size) % size) += overlaps[std::abs(j - i)];
    }
  }
  const Eigen::MatrixXd weighted = refine.transpose() * gram;
  const Eigen::MatrixXd normal = weighted * refine;
  const Eigen::MatrixXd fit = refine * normal.llt().solve(weighted);
  std::vector<float> rows(fit.size());
  for (int i = 0; i < size * size; ++i) rows[i] = static_cast<float>(fit(i / size, i % size));
  return rows;
}

}  // namespace

FinestBand::FinestBand(const Grid& grid, Wrap wrap) {
  for (int axis = 0; axis < grid.dim(); ++axis)
    fits_[axis] = half_resolution_fit(grid.size()[axis], wrap);
}

Array FinestBand::operator()(const Array& values) const {
  Array fitted = values;
  for (int axis = 0; axis < values.grid.dim(); ++axis) {
    const Array before = fitted;
    const Index size = values.grid.size()[axis];
    const Index step = values.index(unit(axis));
    for_each_cell(Region(values.grid.cells()), [&](ivec3 cell) {
      const float* weights = &fits_[axis][cell[axis] * size];
      const float* line = before.at(cell) - cell[axis] * step;
      float sum = 0;
      for (Index i = 0; i < size; ++i) sum += weights[i] * line[i * step];
      *fitted.at(cell) = sum;
    });
  }
  for (std::size_t i = 0; i < values.values.size(); ++i)
    fitted.values[i] = values.values[i] - fitted.values[i];
  return fitted;
}

WaveletNoise::WaveletNoise(int dim, int period, Random& random)
    : coefficients_(Grid(dim, ivec3(period)), 1) {
  const Grid& grid = coefficients_.grid;
  for (float& value : coefficients_.values) value = random.normal();
  const Array band = FinestBand(grid, Wrap::periodic)(coefficients_);
  // Even and odd places differ in variance; a copy that is shifted by an odd number evens that out.
  for_each_cell(grid.cells(), [&](ivec3 cell) {
    *coefficients_.at(cell) =
        (*band.at(cell) + *band.at((cell + (period / 2 | 1)) % grid.size())) / std::sqrt(2.0F);
  });
}

glm::vec4 WaveletNoise::at(vec3 point) const {
  const ivec3 wrap = coefficients_.grid.size() - 1;
  const vec3 middle = glm::floor(point + 0.5F);
  const vec3 t = point + 0.5F - middle;
  std::array<vec3, 3> weights{(1.0F - t) * (1.0F - t) / 2.0F, 0.5F + t * (1.0F - t), t * t / 2.0F};
  std::array<vec3, 3> slopes{t - 1.0F, 1.0F - 2.0F * t, t};
  const bool is_flat = coefficients_.grid.dim() == 2;
  if (is_flat) {
    weights[0].z = 1;
    slopes[0].z = 0;
  }
  const ivec3 first = ivec3(middle) - 1;
  glm::vec4 result(0);
  for (int z = 0; z < (is_flat ? 1 : 3); ++z) {
    for (int y = 0; y < 3; ++y) {
      const float* row = coefficients_.at({0, (first.y + y) & wrap.y, (first.z + z) & wrap.z});
      const vec3 values(row[first.x & wrap.x], row[(first.x + 1) & wrap.x],
                        row[(first.x + 2) & wrap.x]);
      const float value = glm::dot(values, {weights[0].x, weights[1].x, weights[2].x});
      const float slope = glm::dot(values, {slopes[0].x, slopes[1].x, slopes[2].x});
      result += glm::vec4(slope * weights[y].y * weights[z].z, value * slopes[y].y * weights[z].z,
                          value * weights[y].y * slopes[z].z, value * weights[y].y * weights[z].z);
    }
  }
  return result;
}

}  // namespace billow
