#include "methods/wavelet/turbulence.hpp"

#include "grid/calculus.hpp"

namespace billow {
namespace {

/// The number of random points at which the RMS speed of the noise is measured.
constexpr int probes = 4096;
/// The period of the noise for the octaves that are finer than the grid.
constexpr int finer_period = 32;

constexpr int noise_tile_side(int dim) { return dim == 2 ? 256 : 64; }

/// As in the paper, the components of the potential are one noise at different offsets.
vec3 shifted_for(int component, vec3 point) {
  return point + static_cast<float>(component) * vec3(5, 3, 7);
}

vec3 random_point(Random& random, float side) {
  return side * vec3{random.uniform(), random.uniform(), random.uniform()};
}

WaveletNoise noise_of(int dim, int period, Random random) { return {dim, period, random}; }

}  // namespace

Turbulence::Turbulence(int dim, int factor, const WaveletOptions& options, std::uint32_t seed)
    : dim_(dim),
      factor_(factor),
      tiled_octaves_(octaves_above(factor)),
      octaves_(options.octaves > 0 ? options.octaves : tiled_octaves_),
      falloff_(options.falloff),
      side_(noise_tile_side(dim)),
      samples_per_cell_(static_cast<float>(1 << tiled_octaves_)),
      tile_(Grid(dim, ivec3(side_)).cells().volume()),
      finer_(noise_of(dim, finer_period, Random(seed, 1))) {
  Random random(seed);
  for (int octave = 0; octave < std::min(octaves_, tiled_octaves_); ++octave)
    add_octave(octave, random);
  float squares = 0;
  for (int i = 0; i < probes; ++i) {
    const vec3 speed = curl_of_noise(random_point(random, finer_period), glm::mat3(1));
    squares += glm::dot(speed, speed);
  }
  finer_gain_ = std::sqrt(probes / squares);
}

void Turbulence::add_octave(int octave, Random& random) {
  const int spacing = 1 << (tiled_octaves_ - 1 - octave);
  const WaveletNoise noise(dim_, side_ / spacing, random);
  const Grid grid(dim_, ivec3(side_));
  const std::vector<Quad> earlier = tile_;
  for_each_cell(Region(grid.cells()), [&](ivec3 p) {
    for (int k = 0; k < pair_count(dim_); ++k) {
      tile_[grid.row_of(p) * side_ + p.x][k] =
          noise.at(shifted_for(k, vec3(p) / static_cast<float>(spacing))).w;
    }
  });

  // Interpolation and differencing weaken the finest octave most, so each octave is normalised by
  // its speed as the grid samples it.
  double squares = 0;
  for (int i = 0; i < probes; ++i) {
    const auto psi = [&](vec3 c) { return dim_ == 2 ? potential_at<2>(c) : potential_at<3>(c); };
    const vec3 c = random_point(random, static_cast<float>(side_));
    const auto slope = [&](int k, int axis) {
      return (psi(c + vec3(unit(axis)) / static_cast<float>(factor_)) - psi(c))[k];
    };
    vec3 speed(0);
    for (int k = 0; k < pair_count(dim_); ++k) {
      speed[axis_pairs[k].a] += slope(k, axis_pairs[k].b);
      speed[axis_pairs[k].b] -= slope(k, axis_pairs[k].a);
    }
    squares += glm::dot(speed, speed);
  }
  const auto gain = static_cast<float>(std::exp2(-falloff_ * static_cast<float>(octave)) *
                                       std::sqrt(probes / squares));
  for (std::size_t i = 0; i < tile_.size(); ++i) tile_[i] = earlier[i] + gain * tile_[i];
}

template <int D>
Turbulence::Quad Turbulence::potential_at(vec3 c) const {
  constexpr int side = noise_tile_side(D);
  constexpr int fraction_bits = 12;
  constexpr int one = 1 << fraction_bits;
  std::array<std::array<int, 2>, D> index{};
  std::array<float, D> t{};
  for (int axis = 0, stride = 1; axis < D; ++axis, stride *= side) {
    // A shift in fixed point rounds down for negative coordinates too.
    const auto place = static_cast<std::int64_t>(c[axis] * samples_per_cell_ * one);
    const auto whole = static_cast<int>(place >> fraction_bits & (side - 1));
    index[axis] = {whole * stride, ((whole + 1) & (side - 1)) * stride};
    t[axis] = static_cast<float>(place & (one - 1)) / one;
  }
  const auto mix = [](Quad a, Quad b, float share) { return a + share * (b - a); };
  const auto in_plane = [&](const Quad* plane) {
    const auto in_row = [&](const Quad* row) {
      return mix(row[index[0][0]], row[index[0][1]], t[0]);
    };
    return mix(in_row(plane + index[1][0]), in_row(plane + index[1][1]), t[1]);
  };
  if constexpr (D == 2) {
    return in_plane(tile_.data());
  } else {
    return mix(in_plane(tile_.data() + index[2][0]), in_plane(tile_.data() + index[2][1]), t[2]);
  }
}

void Turbulence::add_potential(int length, const std::array<const float*, 3>& c,
                               const float* weights, const std::array<float*, 3>& out) const {
  with_dimension(dim_, [&](auto dim) {
    for (int x = 0; x < length; ++x) {
      if (weights[x] == 0) continue;
      const Quad psi =
          weights[x] * potential_at<dim()>({c[0][x], c[1][x], dim() == 3 ? c[2][x] : 0});
      for (int k = 0; k < pair_count(dim()); ++k) out[k][x] += psi[k];
    }
  });
}

vec3 Turbulence::curl_of_noise(vec3 point, const glm::mat3& jacobian) const {
  vec3 speed(0);
  for (int k = 0; k < pair_count(dim_); ++k) {
    const vec3 gradient = vec3(finer_.at(shifted_for(k, point))) * jacobian;
    speed[axis_pairs[k].a] += gradient[axis_pairs[k].b];
    speed[axis_pairs[k].b] -= gradient[axis_pairs[k].a];
  }
  return speed;
}

vec3 Turbulence::finer_velocity(vec3 c, const glm::mat3& jacobian) const {
  vec3 speed(0);
  for (int octave = tiled_octaves_; octave < octaves_; ++octave) {
    speed += std::exp2(-falloff_ * static_cast<float>(octave)) *
             curl_of_noise(c * static_cast<float>(2 << octave), jacobian);
  }
  return finer_gain_ * speed;
}

}  // namespace billow
