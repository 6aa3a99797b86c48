#include <gmock/gmock.h>

#include <complex>

#include "methods/wavelet/energy.hpp"
#include "methods/wavelet/options.hpp"
#include "methods/wavelet/wavelet.hpp"
#include "support/fields.hpp"
#include "support/files.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(WaveletTurbulence);

/// The energy of a periodic field by octave, the finest first, from a plain Fourier transform. A
/// wave belongs to the octave of its highest frequency on any axis, as in a wavelet transform.
std::vector<double> fourier_octaves(const Grid& grid, FunctionRef<float(ivec3)> value) {
  const int n = grid.size().x;
  const Array layout(grid, 1);
  std::vector<std::complex<double>> waves;
  std::vector<std::complex<double>> roots(n);
  for (int i = 0; i < n; ++i) roots[i] = std::polar(1.0 / n, -2 * std::numbers::pi * i / n);
  for_each_cell(grid.cells(), [&](ivec3 p) { waves.emplace_back(value(p)); });
  for (int axis = 0; axis < grid.dim(); ++axis) {
    const std::vector<std::complex<double>> before = waves;
    const Index step = layout.index(unit(axis));
    for_each_cell(grid.cells(), [&](ivec3 k) {
      const Index at = layout.index(k);
      waves[at] = 0;
      for (int i = 0; i < n; ++i)
        waves[at] += before[at + (i - k[axis]) * step] * roots[i * k[axis] & (n - 1)];
    });
  }
  std::vector<double> energies(10);
  for_each_cell(grid.cells(), [&](ivec3 k) {
    const ivec3 frequency = glm::min(k, n - k);
    const int highest = std::max({frequency.x, frequency.y, frequency.z, 1});
    energies[octaves_above(n / 2 / highest)] += std::norm(waves[layout.index(k)]);
  });
  return energies;
}

TEST_P(WaveletTurbulence, TheNoiseIsBandLimited) {
  Random random(1);
  const int period = dim() == 2 ? 32 : 16;
  const WaveletNoise noise(dim(), period, random);
  const std::vector<double> energies = fourier_octaves(
      Grid(dim(), ivec3(2 * period)), [&](ivec3 p) { return noise.at(vec3(p) / 2.0F).w; });
  const double all = std::accumulate(energies.begin(), energies.end(), 0.0);
  EXPECT_GT(energies[1], 0.7 * all);
  EXPECT_LT(all - energies[0] - energies[1] - energies[2], 0.002 * all);
}

TEST_P(WaveletTurbulence, TheAnalyticCurlHasNoDivergenceEvenThroughASkewedTexture) {
  const Turbulence turbulence(dim(), 2, {.octaves = 2}, 1);
  const glm::mat3 skew(1.2F, 0.3F, 0, -0.5F, 0.9F, 0, 0, 0, 1);
  Dice dice(1);
  double divergence = 0;
  double terms = 0;
  for (int trial = 0; trial < 200; ++trial) {
    const vec3 point(dice.real(-2, 2), dice.real(-2, 2), dice.real(-2, 2));
    double sum = 0;
    for (int axis = 0; axis < dim(); ++axis) {
      const vec3 step = 5e-4F * vec3(unit(axis));
      const float term = (turbulence.finer_velocity(skew * (point + step), skew) -
                          turbulence.finer_velocity(skew * (point - step), skew))[axis];
      sum += term;
      terms += std::abs(term);
    }
    divergence += std::abs(sum);
  }
  EXPECT_LT(divergence, 0.01 * terms);
}

TEST_P(WaveletTurbulence, TheEnergyFallsByFiveThirdsAnOctave) {
  const int factor = dim() == 2 ? 16 : 8;
  const Grid grid(dim(), ivec3(dim() == 2 ? 256 : 64));
  const Turbulence turbulence(dim(), factor, {}, 1);
  Potential potential(grid);
  for_each_cell(grid.all_samples(), [&](ivec3 p) {
    const vec3 c = (vec3(p) + 0.3F) / static_cast<float>(factor);
    std::array<float*, 3> out{};
    for (int k = 0; Field & component : potential.components()) out[k++] = &component[p];
    const float weight = 1;
    turbulence.add_potential(1, {&c.x, &c.y, &c.z}, &weight, out);
  });
  FaceField velocity(grid);
  potential.curl(Region(grid.cells()), velocity);
  const std::vector<double> energies =
      fourier_octaves(grid, [&](ivec3 p) { return velocity[0][p]; });
  const int first = octaves_above(factor) - 1;
  EXPECT_NEAR(std::log2(energies[0] / energies[first]) / first, -5.0 / 3, 0.2);
}

TEST_P(WaveletTurbulence, AnObstacleInAUniformFlowMakesNoEddies) {
  const Grid grid = grid_of(13, 12, 10);
  const std::array solids{
      Solid{.centre = vec3(grid.size()) / 2.0F, .half = vec3(3), .round = vec3(1)}};
  const FaceField velocity =
      faces_of(grid, [&](vec3 p) { return solids[0].distance(p) < 0 ? vec3(0) : vec3(1, 2, 0); });
  const Field density(grid);
  const FinestBand band(grid, Wrap::clamp);
  EXPECT_LT(peak(eddy_speed({1, density, velocity, solids}, band), Region(grid.cells())), 0.01);
  EXPECT_GT(peak(eddy_speed({1, density, velocity, {}}, band), Region(grid.cells())), 0.5);
}

TEST_P(WaveletTurbulence, CoordinatesMoveWithTheFlowAndAreRegeneratedWhereSheared) {
  const Grid grid = grid_of(16, 16, 6);
  const ivec3 calm(8, 2, 0);
  const ivec3 sheared(8, 12, 0);
  const FaceField flow =
      faces_of(grid, [](vec3 p) { return vec3(0.1F + 0.2F * std::max(p.y - 8, 0.0F), 0, 0); });
  Coordinates coordinates(grid, Random(1));
  for (int frame = 0; frame < 10; ++frame) coordinates.advect_by(flow);
  EXPECT_NEAR(coordinates.shift(0)[calm], -1, 1e-5);
  EXPECT_NEAR(coordinates.jacobian(sheared)[1][0], -2, 1e-4);
  EXPECT_NEAR(stretch_of(coordinates.jacobian(sheared)), 1 + std::sqrt(2), 1e-3);
  coordinates.regenerate_where_stretched();
  EXPECT_EQ(coordinates.shift(0)[sheared], 0);
  EXPECT_NEAR(coordinates.shift(0)[calm], -1, 1e-5);
  for_each_cell(grid.cells(),
                [&](ivec3 cell) { ASSERT_LT(stretch_of(coordinates.jacobian(cell)), 2); });
}

TEST_P(WaveletTurbulence, ThinSmokeGetsTheSameDetail) {
  const auto detail_at = [](float density) {
    Preset preset = small_preset(dim());
    preset.method = "wavelet";
    preset.target.scene.emitters[0].density = density;
    preset.target.scene.buoyancy = 0;
    SmokePipeline pipeline(preset);
    for (int frame = 0; frame < 3; ++frame) pipeline.advance();
    return peak(*pipeline.method().detail(), Region(preset.fine_grid().cells())).y;
  };
  EXPECT_NEAR(detail_at(0.008F) / detail_at(1), 1, 0.1);
}

TEST_P(WaveletTurbulence, ParticlesCarryTheSameSmokeAsTheGridWithNoSource) {
  Preset preset = small_preset(dim());
  preset.method = "wavelet";
  preset.upres = 3;
  SmokePipeline on_the_grid(preset);
  preset.options<WaveletOptions>() = {.octaves = 4, .particles = 24};
  SmokePipeline by_particles(preset);
  for (int frame = 0; frame < 8; ++frame) {
    on_the_grid.advance();
    by_particles.advance();
  }
  EXPECT_FALSE(on_the_grid.source());
  const Field& density = by_particles.method().density();
  double mass = 0;
  for (const glm::vec4& particle : by_particles.method().particles()) mass += particle.w;
  EXPECT_NEAR(mass / total(density), 1, 0.05);
  EXPECT_NEAR(mass / total(on_the_grid.method().density()), 1, 0.2);
  EXPECT_LT(glm::distance(centre_of_mass(density), centre_of_mass(on_the_grid.method().density())),
            0.02);
}

}  // namespace
}  // namespace billow
