#include "methods/library/cage.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <glm/glm.hpp>
#include <numeric>
#include <tuple>
#include <utility>

namespace billow {
namespace {

using Vertices = std::vector<vec3>;

/// One corner of one cell, with its neighbour along each axis.
struct CageCorner {
  int vertex = 0;
  std::array<int, 3> neighbours{};
  float handedness = 1;
  /// The matrices A, B and C of Eq. 6. C is zero in 2D.
  std::array<glm::mat3, 3> predictors{glm::mat3(0), glm::mat3(0), glm::mat3(0)};

  vec3 error(std::span<const vec3> v) const {
    return predictors[0] * v[neighbours[0]] + predictors[1] * v[neighbours[1]] +
           predictors[2] * v[neighbours[2]] - v[vertex];
  }
};

glm::mat3 quarter_turn(vec3 axis) {
  axis /= std::max(glm::length(axis), 1e-12F);
  return glm::outerProduct(axis, axis) +
         glm::mat3(0, axis.z, -axis.y, -axis.z, 0, axis.x, axis.y, -axis.x, 0);
}

/// Sets the matrices of Eq. 5, which predict a corner from its neighbours. Each edge e_{p,i} starts
/// at the neighbours' centroid and is rotated about the opposite edge, or about z in 2D. The factor
/// 1 / (d √(d − 1)) makes the prediction exact for a cube; for that, the paper's matrices need 9√2
/// where they print 2√2.
void set_predictors(CageCorner& corner, int dim, std::span<const vec3> v) {
  const auto d = static_cast<float>(dim);
  std::array<glm::mat3, 3> turns{};
  glm::mat3 mean(0);
  for (int i = 0; i < dim; ++i) {
    const vec3 edge = dim == 3
                          ? v[corner.neighbours[(i + 1) % 3]] - v[corner.neighbours[(i + 2) % 3]]
                          : vec3(0, 0, 2 * i - 1);
    turns[i] = quarter_turn(corner.handedness * edge);
    mean += turns[i] / d;
  }
  for (int i = 0; i < dim; ++i)
    corner.predictors[i] = glm::mat3(1 / d) + (turns[i] - mean) / (d * std::sqrt(d - 1));
}

std::vector<CageCorner> corners_of(const Cage& cage) {
  const ivec3 axes(1, 1, cage.dim() - 2);
  std::vector<CageCorner> corners;
  for_each_cell({ivec3(0), cage.vertex_box().hi - axes}, [&](ivec3 cell) {
    for_each_cell({ivec3(0), axes + 1}, [&](ivec3 side) {
      CageCorner& corner = corners.emplace_back(CageCorner{.vertex = Cage::index(cell + side)});
      for (int axis = 0; axis < cage.dim(); ++axis) {
        const int inward = 1 - 2 * side[axis];
        corner.neighbours[axis] = Cage::index(cell + side + inward * unit(axis));
        corner.handedness *= static_cast<float>(inward);
      }
      set_predictors(corner, cage.dim(), cage.vertices());
    });
  });
  return corners;
}

/// Returns the factor by which Eq. 7 scales the squared errors, to be independent of the cell count
/// n.
float energy_scale(int dim) { return dim == 3 ? 1.0F / Cage::cells : 1; }

float sum_of_dots(const Vertices& a, const Vertices& b) {
  return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0F, std::plus<>{},
                               [](vec3 x, vec3 y) { return glm::dot(x, y); });
}

}  // namespace

Cage::Cage(int dim, vec3 centre, const glm::mat3& axes) : dim_(dim) {
  for_each_cell(vertex_box(), [&](ivec3 vertex) {
    vec3 local = vec3(vertex) * (2.0F / cells) - 1.0F;
    if (dim == 2) local.z = 0;
    vertices_.push_back(centre + axes * local);
  });
}

vec3 Cage::centre() const {
  return std::accumulate(vertices_.begin(), vertices_.end(), vec3(0)) /
         static_cast<float>(vertices_.size());
}

glm::mat3 Cage::axes() const {
  glm::mat3 axes(1);
  for (int axis = 0; axis < dim_; ++axis) {
    Box side = vertex_box();
    side.hi[axis] = 1;
    vec3 sum(0);
    for_each_cell(side, [&](ivec3 v) { sum += (*this)[v + cells * unit(axis)] - (*this)[v]; });
    axes[axis] = sum / static_cast<float>(2 * side.volume());
  }
  return axes;
}

Box Cage::bounds(float scale) const {
  vec3 lo = vertices_.front();
  vec3 hi = lo;
  for (const vec3 vertex : vertices_) {
    lo = glm::min(lo, vertex);
    hi = glm::max(hi, vertex);
  }
  Box box{glm::floor(lo * scale), ivec3(glm::floor(hi * scale)) + 1};
  if (dim_ == 2) std::tie(box.lo.z, box.hi.z) = std::pair(0, 1);
  return box;
}

vec3 Cage::at(vec3 local) const {
  const vec3 place = (local + 1.0F) * (cells / 2.0F);
  const ivec3 cell(glm::clamp(place, 0.0F, cells - 1.0F));
  const vec3 t = place - vec3(cell);
  const auto in_layer = [&](int z) {
    const vec3* v = &vertices_[index({cell.x, cell.y, z})];
    return glm::mix(glm::mix(v[0], v[1], t.x), glm::mix(v[cells + 1], v[cells + 2], t.x), t.y);
  };
  return dim_ == 2 ? in_layer(0) : glm::mix(in_layer(cell.z), in_layer(cell.z + 1), t.z);
}

vec3 Cage::locate(vec3 position, const glm::mat3& inverse_axes) const {
  constexpr int steps = 6;
  // Beyond this local coordinate the cells may fold over, so the cage is extended linearly.
  constexpr float max_local = 1.6F;
  if (dim_ == 2) position.z = vertices_.front().z;
  vec3 local(0);
  for (int step = 0; step < steps; ++step) {
    const vec3 near = glm::clamp(local, -max_local, max_local);
    local = near + inverse_axes * (position - at(near));
  }
  return local;
}

Cage Cage::mirrored() const {
  Cage mirror = *this;
  for_each_cell(vertex_box(),
                [&](ivec3 v) { mirror.vertices_[index(v)] = (*this)[{v.x, cells - v.y, v.z}]; });
  return mirror;
}

float Cage::energy() const {
  float sum = 0;
  for (const CageCorner& corner : corners_of(*this)) {
    const vec3 error = corner.error(vertices_);
    sum += glm::dot(error, error);
  }
  return sum * energy_scale(dim_);
}

void Cage::limit_deformation(float stiffness) {
  const std::vector<CageCorner> corners = corners_of(*this);
  const std::size_t count = vertices_.size();
  const float lambda = stiffness * static_cast<float>(count) * energy_scale(dim_);
  const auto add_forces = [&](const Vertices& v, Vertices sum) {  // sum + λ G′ v
    for (const CageCorner& corner : corners) {
      const vec3 error = lambda * corner.error(v);
      for (int i = 0; i < dim_; ++i) sum[corner.neighbours[i]] += error * corner.predictors[i];
      sum[corner.vertex] -= error;
    }
    return sum;
  };

  // The system is solved by conjugate gradients, starting from the advected positions.
  constexpr int most_steps = 40;
  constexpr float tolerance = 1e-3F;
  Vertices residual = add_forces(vertices_, Vertices(count, vec3(0)));
  Vertices direction = residual;
  float squared = sum_of_dots(residual, residual);
  const float enough = std::max(tolerance * tolerance * squared, 1e-10F);
  for (int step = 0; step < most_steps && squared > enough; ++step) {
    const Vertices product = add_forces(direction, direction);
    const float length = squared / sum_of_dots(direction, product);
    for (std::size_t i = 0; i < count; ++i) {
      vertices_[i] -= length * direction[i];
      residual[i] -= length * product[i];
    }
    const float before = std::exchange(squared, sum_of_dots(residual, residual));
    for (std::size_t i = 0; i < count; ++i)
      direction[i] = residual[i] + squared / before * direction[i];
  }
}

void Cage::restore_size(float side) {
  const float now = 2 * std::pow(std::abs(glm::determinant(axes())), 1 / static_cast<float>(dim_));
  // One call corrects the size by about a tenth at most.
  const float scale = side / std::clamp(now, 0.9F * side, 1.1F * side);
  const vec3 middle = centre();
  for (vec3& vertex : vertices_) vertex = middle + scale * (vertex - middle);
}

}  // namespace billow
