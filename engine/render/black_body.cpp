#include "render/black_body.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <glm/mat3x3.hpp>

namespace billow {
namespace {

constexpr float hottest = 12000;
constexpr float kelvin_per_entry = 50;
constexpr int hue_entries = static_cast<int>(hottest / kelvin_per_entry) + 2;

/// The CIE 1931 observer at a wavelength in nanometres, as fitted by Wyman, Sloan and Shirley
/// (2013).
glm::dvec3 observer(double wavelength) {
  const auto lobe = [&](double centre, double below, double above) {
    return std::exp(-0.5 *
                    std::pow((wavelength - centre) / (wavelength < centre ? below : above), 2));
  };
  return {1.056 * lobe(599.8, 37.9, 31.0) + 0.362 * lobe(442.0, 16.0, 26.7) -
              0.065 * lobe(501.1, 20.4, 26.2),
          0.821 * lobe(568.8, 46.9, 40.5) + 0.286 * lobe(530.9, 16.3, 31.1),
          1.217 * lobe(437.0, 11.8, 36.0) + 0.681 * lobe(459.0, 26.0, 13.8)};
}

vec3 hue_at(double kelvin) {
  constexpr double second_radiation_constant = 1.438777e7;  // In nanometres times kelvin.
  glm::dvec3 xyz(0);
  for (int wavelength = 380; wavelength <= 780; wavelength += 5) {
    xyz += observer(wavelength) / (std::pow(wavelength, 5) *
                                   std::expm1(second_radiation_constant / (wavelength * kelvin)));
  }
  const glm::dmat3 to_rgb(3.2406, -0.9689, 0.0557, -1.5372, 1.8758, -0.2040, -0.4986, 0.0415,
                          1.0570);
  const glm::dvec3 rgb = glm::max(to_rgb * xyz, 0.0);
  return rgb / std::max({rgb.r, rgb.g, rgb.b});
}

}  // namespace

vec3 black_body(float kelvin) {
  static const auto hues = [] {
    constexpr double coldest_fitted = 900;  // Colder light lies beyond the fit's range.
    std::array<vec3, hue_entries> table{};
    for (int i = 0; i < hue_entries; ++i)
      table[i] = hue_at(std::max(i * double{kelvin_per_entry}, coldest_fitted));
    return table;
  }();
  kelvin = std::clamp(kelvin, 0.0F, hottest);
  const float place = kelvin / kelvin_per_entry;
  const int entry = static_cast<int>(place);
  constexpr float reference = 2000;
  const float square = kelvin * kelvin / (reference * reference);
  return square * square *
         glm::mix(hues[entry], hues[entry + 1], place - static_cast<float>(entry));
}

}  // namespace billow
