#include "analysis/spectrum.hpp"

#include <numbers>
#include <unsupported/Eigen/FFT>

namespace billow {
namespace {

Spectrum spectrum_of(std::span<const Field> components, const Field& density, int cell_size) {
  constexpr float min_density = 0.02F;
  constexpr int most_lines_across = 32;
  const ivec3 size = density.grid().size();
  const auto length = static_cast<float>(size.y);
  const ivec3 spacing = (size - 1) / most_lines_across + 1;
  const ivec3 last = (size - 1) / spacing;

  Eigen::FFT<float> fft;
  std::vector<float> line(size.y);
  std::vector<std::complex<float>> waves;
  std::vector<float> power(size.y / 2 + 1);
  float lines = 0;
  for_each_cell({ivec3(0), {last.x + 1, 1, last.z + 1}}, [&](ivec3 place) {
    const ivec3 foot = place * spacing;
    bool smoky = false;
    for (int y = 0; y < size.y; ++y) smoky |= density[foot + y * unit(1)] > min_density;
    if (!smoky) return;
    ++lines;
    for (const Field& u : components) {
      float mean = 0;
      for (int y = 0; y < size.y; ++y) mean += u[foot + y * unit(1)] / length;
      for (int y = 0; y < size.y; ++y) {
        const float wave = std::sin(std::numbers::pi_v<float> * static_cast<float>(y) / length);
        line[y] = wave * wave * (u[foot + y * unit(1)] - mean);
      }
      fft.fwd(waves, line);
      for (std::size_t k = 0; k < power.size(); ++k) power[k] += std::norm(waves[k]);
    }
  });

  // The window keeps 3/8 of the energy. Speeds grow by the cell size, and wavenumbers shrink by it.
  const auto cell = static_cast<float>(cell_size);
  Spectrum spectrum;
  for (std::size_t k = 1; k < power.size() && lines > 0; ++k) {
    spectrum.emplace_back(static_cast<float>(k) / length / cell,
                          power[k] / lines * 8 / 3 / length * cell * cell * cell);
  }
  return spectrum;
}

}  // namespace

Spectrum energy_spectrum(const FaceField& velocity, const Field& density, int cell_size) {
  return spectrum_of({velocity.begin(), velocity.end()}, density, cell_size);
}

Spectrum density_spectrum(const Field& density) { return spectrum_of({&density, 1}, density, 1); }

}  // namespace billow
