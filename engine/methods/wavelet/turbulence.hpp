#pragma once

#include <glm/mat3x3.hpp>
#include <vector>

#include "grid/region.hpp"
#include "methods/wavelet/noise.hpp"
#include "methods/wavelet/options.hpp"

namespace billow {

/// The turbulence function of Eq. 6: octaves of the curl of wavelet noise. Texture coordinates are
/// in coarse cells. The first octave has wavelengths of one to two of them, and an RMS speed of 1.
///
/// All octaves share their coordinates, so those that the fine grid resolves are summed once, into
/// a periodic tile of their potential. Taking the curl on the grid gives exactly zero divergence,
/// and replaces the paper's Jacobian correction.
class Turbulence {
 public:
  Turbulence(int dim, int factor, const WaveletOptions& options, std::uint32_t seed);

  /// Adds `weights` times the potential at the coordinates `c` to a row of each component of `out`.
  void add_potential(int length, const std::array<const float*, 3>& c, const float* weights,
                     const std::array<float*, 3>& out) const;

  bool has_finer_octaves() const { return octaves_ > tiled_octaves_; }
  /// The velocity of the octaves beyond the grid: Eq. 2, with each gradient taken from the
  /// texture's axes to the grid's by `jacobian`, ∂c/∂x.
  vec3 finer_velocity(vec3 c, const glm::mat3& jacobian) const;

 private:
  /// The potential's components side by side, so that one vector instruction serves them all.
  using Quad = float __attribute__((vector_size(16)));

  void add_octave(int octave, Random& random);
  template <int D>
  Quad potential_at(vec3 c) const;
  vec3 curl_of_noise(vec3 point, const glm::mat3& jacobian) const;

  int dim_;
  int factor_;
  int tiled_octaves_;
  int octaves_;
  float falloff_;
  int side_;
  float samples_per_cell_;
  std::vector<Quad> tile_;
  WaveletNoise finer_;
  float finer_gain_ = 0;
};

}  // namespace billow
