#pragma once

#include "grid/box.hpp"

namespace billow {

/// Returns the light of a black body, in linear sRGB. Its hue is by Planck's law. Its largest
/// component is (kelvin / 2000)⁴, as the Stefan-Boltzmann law has it for all wavelengths together.
/// Temperatures above 12,000 K count as that.
vec3 black_body(float kelvin);

}  // namespace billow
