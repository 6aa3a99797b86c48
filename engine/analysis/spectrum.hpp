#pragma once

#include <glm/vec2.hpp>
#include <vector>

#include "grid/field.hpp"

namespace billow {

/// Points (k, E): the kinetic energy for each unit of wavenumber, with k in cycles per fine cell.
using Spectrum = std::vector<glm::vec2>;

/// The one-dimensional energy spectrum along y, through a Hann window, averaged over the vertical
/// lines that meet smoke. A cell of the fields is `cell_size` fine cells. Empty if there is no
/// smoke.
Spectrum energy_spectrum(const FaceField& velocity, const Field& density, int cell_size);
/// The same of the density itself.
Spectrum density_spectrum(const Field& density);

}  // namespace billow
