#include "analysis/likeness.hpp"

#include <Eigen/Eigenvalues>
#include <cmath>
#include <glm/geometric.hpp>

#include "analysis/blur.hpp"
#include "analysis/relief.hpp"
#include "grid/calculus.hpp"
#include "grid/extent.hpp"
#include "grid/filter.hpp"

namespace billow {
namespace {

bool has_its_top(const Field& density) {
  std::vector<double> layers(density.grid().size().y);
  for_each_cell(density.samples(), [&](ivec3 cell) { layers[cell.y] += density[cell]; });
  return layers.back() < 0.2 * std::ranges::max(layers);
}

/// Clear air far from the smoke changes no figure, and is most of a domain.
Field near_the_smoke(const Field& density) {
  constexpr int margin = 12;
  const float faint = 1e-3F * peak(density);
  Box box{density.grid().size(), ivec3(0)};
  for_each_cell(density.samples(), [&](ivec3 cell) {
    if (density[cell] > faint) box = {glm::min(box.lo, cell), glm::max(box.hi, cell + 1)};
  });
  return cropped(density, box.grown(ivec3(margin)).clipped(density.samples()));
}

double sum_over_cells(const Field& field, FunctionRef<float(ivec3)> value) {
  return Region(field.samples()).fold<double>([&](const Span& row) {
    double sum = 0;
    for (ivec3 cell = row.start; cell.x < row.end(); ++cell.x) sum += value(cell);
    return sum;
  });
}

double crispness(const Field& solid) {
  const auto squared_slopes = [](const Field& field) {
    return sum_over_cells(field, [&](ivec3 cell) {
      const vec3 slope = central_gradient(field, cell);
      return glm::dot(slope, slope);
    });
  };
  return 1 - squared_slopes(gaussian_blur(solid, 1)) / squared_slopes(solid);
}

double share_of_veil(const Field& solid) {
  const auto cells_above = [&](float least) {
    return sum_over_cells(solid, [&](ivec3 cell) { return solid[cell] > least ? 1.0F : 0.0F; });
  };
  return 1 - cells_above(0.1F) / cells_above(0.01F);
}

/// Along a streak the fine pattern hardly changes, so its structure tensor has a small eigenvalue.
double streakiness(const Field& solid) {
  constexpr int reach = 4;
  constexpr int spacing = 4;
  const Grid& grid = solid.grid();
  const Region cells(grid.cells());
  Field pattern = gaussian_blur(solid, 2);
  for_each_cell(cells, [&](ivec3 cell) { pattern[cell] = solid[cell] - pattern[cell]; });
  std::vector<Tap> box;
  for (int offset = -reach; offset <= reach; ++offset) box.push_back({offset, 1});

  const Box places{ivec3(0), (grid.size() - 1) / spacing + 1};
  std::vector<Eigen::Matrix3d> tensors(places.volume(), Eigen::Matrix3d::Zero());
  Field product(grid);
  for (int a = 0; a < grid.dim(); ++a) {
    for (int b = 0; b <= a; ++b) {
      for_each_cell(cells, [&](ivec3 cell) {
        const vec3 slope = central_gradient(pattern, cell);
        product[cell] = slope[a] * slope[b];
      });
      const Field nearby = filtered_with_mirrors(product, box);
      auto tensor = tensors.begin();
      for_each_cell(places, [&](ivec3 place) { (*tensor++)(a, b) = nearby[spacing * place]; });
    }
  }
  double least = 0;
  double all = 0;
  for (Eigen::Matrix3d& tensor : tensors) {
    all += tensor.trace();
    if (grid.dim() == 2) tensor(2, 2) = tensor.trace();  // Depth is then never the least.
    least += Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d>()
                 .computeDirect(tensor, Eigen::EigenvaluesOnly)
                 .eigenvalues()[0];
  }
  return 1 - grid.dim() * least / all;
}

}  // namespace

Description describe_look(const Field& density) {
  if (peak(density) == 0) return {};
  Field smoke = near_the_smoke(density);
  const Relief relief = measure_relief(smoke);
  const float dense = dense_value(smoke);
  for_each_cell(Region(smoke.samples()),
                [&](ivec3 cell) { smoke[cell] = std::clamp(smoke[cell] / dense, 0.0F, 1.0F); });
  Description look{{"relief_1", relief.by_scale[0]}, {"relief_2", relief.by_scale[1]},
                   {"relief_3", relief.by_scale[2]}, {"crisp", crispness(smoke)},
                   {"veil", share_of_veil(smoke)},   {"streak", streakiness(smoke)}};
  if (has_its_top(density) && relief.crown > 0) look["crown"] = relief.crown;
  // Smoke that fills its domain evenly has no edges to measure.
  std::erase_if(look, [](const auto& figure) { return !std::isfinite(figure.second); });
  return look;
}

Description mean_of(std::span<const Description> descriptions) {
  Description sums;
  Description counts;
  for (const Description& description : descriptions) {
    for (const auto& [name, value] : description) {
      sums[name] += value;
      ++counts[name];
    }
  }
  for (auto& [name, sum] : sums) sum /= counts[name];
  return sums;
}

std::optional<double> distance_between(const Description& one, const Description& other) {
  constexpr double least = 1e-3;  // A figure of 0 would put all others infinitely far away.
  double squares = 0;
  double count = 0;
  for (const auto& [name, value] : one) {
    if (!other.contains(name)) continue;
    squares += std::pow(std::log(std::max(value, least) / std::max(other.at(name), least)), 2);
    ++count;
  }
  return count > 0 ? std::optional(std::sqrt(squares / count)) : std::nullopt;
}

std::vector<int> telling_frames(int frames) {
  constexpr int count = 4;
  const int first = 2 * frames / 3 + 1;
  std::vector<int> chosen;
  for (int i = 0; i < count; ++i) {
    const int frame = first + i * (frames - first) / (count - 1);
    if (chosen.empty() || frame > chosen.back()) chosen.push_back(frame);
  }
  return chosen;
}

}  // namespace billow
