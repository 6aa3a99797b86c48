#pragma once

#include <glm/vec4.hpp>

#include "grid/array.hpp"

// These read an array of four channels at a point, where the centre of cell i is at i + 0.5. They
// clamp to its edges, as the textures of `shaders/smoke.frag` do.

namespace billow {

/// A separable filter of N taps along each axis, at one point. It serves any array on its grid.
template <int N, int Layers = N>
class Stencil {
 public:
  using Weights = std::array<float, N>;

  Stencil(const Grid& grid, ivec3 first, const std::array<Weights, 3>& weights)
      : weights_(weights) {
    const ivec3 size = grid.size();
    const Strides strides{4, Index{4} * size.x, Index{4} * size.x * size.y};
    for (int axis = 0; axis < 3; ++axis) {
      for (int i = 0; i < N; ++i)
        offsets_[axis][i] = std::clamp(first[axis] + i, 0, size[axis] - 1) * strides[axis];
    }
  }

  glm::vec4 read(const Array& array) const {
    // The compiler keeps this type in one register, and not a glm::vec4.
    using Four [[gnu::vector_size(16), gnu::aligned(4), gnu::may_alias]] = float;
    Four sum{};
    for (int k = 0; k < Layers; ++k) {
      Four layer{};
      for (int j = 0; j < N; ++j) {
        const float* row = array.values.data() + offsets_[2][k] + offsets_[1][j];
        Four line{};
        for (int i = 0; i < N; ++i)
          line += weights_[0][i] * *reinterpret_cast<const Four*>(row + offsets_[0][i]);
        layer += weights_[1][j] * line;
      }
      sum += weights_[2][k] * layer;
    }
    return {sum[0], sum[1], sum[2], sum[3]};
  }

 private:
  std::array<Weights, 3> weights_;
  std::array<std::array<Index, N>, 3> offsets_;
};

/// The point may be no more than a cell outside the grid.
inline Stencil<2> linear_stencil(const Grid& grid, vec3 point) {
  const ivec3 first = ivec3(point + 1.5F) - 2;
  const vec3 t = point - 0.5F - vec3(first);
  return {grid, first, {{{1 - t.x, t.x}, {1 - t.y, t.y}, {1 - t.z, t.z}}}};
}

/// The same holds for this one, which is a quadratic B-spline.
inline Stencil<3> quadratic_stencil(const Grid& grid, vec3 point) {
  const ivec3 cell = ivec3(point + 1.0F) - 1;
  const auto weights = [](float t) -> Stencil<3>::Weights {
    return {(1 - t) * (1 - t) / 2, 0.5F + t * (1 - t), t * t / 2};
  };
  const vec3 t = point - vec3(cell);
  return {grid, cell - 1, {weights(t.x), weights(t.y), weights(t.z)}};
}

/// A Catmull-Rom spline on a 2D grid, which is shown much enlarged and should stay crisp.
inline Stencil<4, 1> cubic_stencil(const Grid& grid, vec3 point) {
  const vec3 corner = glm::floor(point - 0.5F);
  const glm::vec4 x = catmull_rom(point.x - 0.5F - corner.x);
  const glm::vec4 y = catmull_rom(point.y - 0.5F - corner.y);
  return {grid, ivec3(corner) - 1, {{{x[0], x[1], x[2], x[3]}, {y[0], y[1], y[2], y[3]}, {1}}}};
}

}  // namespace billow
