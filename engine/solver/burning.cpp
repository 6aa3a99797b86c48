#include "solver/burning.hpp"

#include <cmath>

namespace billow {
namespace {

float burnt_in(float duration, const Combustion& fire, float fuel, float temperature) {
  return temperature >= fire.ignition
             ? std::min(fuel, fire.burn_rate * duration / frames_per_second)
             : 0;
}

}  // namespace

void burn(const Combustion& fire, float duration, const Region& region, Field& fuel,
          Field& temperature, Field& density) {
  region.for_each([&, fire, duration](const Span& span) {
    float* fuels = &fuel[span.start];
    float* temperatures = &temperature[span.start];
    float* densities = &density[span.start];
    for (int x = 0; x < span.length; ++x) {
      const float burnt = burnt_in(duration, fire, fuels[x], temperatures[x]);
      fuels[x] -= burnt;
      temperatures[x] += fire.heat * burnt;
      densities[x] += fire.soot * burnt;
    }
  });
}

void write_expansion(const Combustion& fire, const Region& region, const Field& fuel,
                     const Field& temperature, Field& divergence) {
  for_each_cell(region, [&](ivec3 cell) {
    divergence[cell] = fire.expansion * burnt_in(1, fire, fuel[cell], temperature[cell]);
  });
}

void write_flame(const Combustion& fire, const Region& region, const Field& fuel,
                 const Field& temperature, Field& flame) {
  region.for_each([&, ignition = fire.ignition](const Span& span) {
    const float* fuels = &fuel[span.start];
    const float* temperatures = &temperature[span.start];
    float* flames = &flame[span.start];
    for (int x = 0; x < span.length; ++x)
      flames[x] = temperatures[x] >= ignition ? std::sqrt(std::min(fuels[x], 1.0F)) : 0;
  });
}

}  // namespace billow
