#pragma once

#include <array>
#include <glm/vec4.hpp>
#include <vector>

#include "core/random.hpp"
#include "grid/array.hpp"

namespace billow {

/// What lies beyond the ends of an axis.
enum class Wrap : std::uint8_t { clamp, periodic };

/// Keeps the finest band of the quadratic B-spline wavelet transform: what is left of an array once
/// its least-squares fit at half the resolution is taken away.
class FinestBand {
 public:
  FinestBand(const Grid& grid, Wrap wrap);
  Array operator()(const Array& values) const;

 private:
  /// The square matrix of the half-resolution fit, for each axis.
  std::array<std::vector<float>, 3> fits_;
};

/// Wavelet noise (Cook and DeRose 2005): a periodic function whose wavelengths lie mostly between 2
/// and 4, with a variance of about 1 in its coefficients.
class WaveletNoise {
 public:
  /// `period` is a power of two.
  WaveletNoise(int dim, int period, Random& random);

  /// Returns the gradient in xyz and the value in w.
  glm::vec4 at(vec3 point) const;

 private:
  Array coefficients_;
};

}  // namespace billow
