#pragma once

#include <glm/vec2.hpp>
#include <string>
#include <vector>

#include "formats/pictures/plot.hpp"
#include "model/session.hpp"

namespace billow {

/// Up-to-date frames only, for each of `Session::runs`, as in the paper's Fig. 8.
Plot divergence_plot(const Session& session);
/// For the current frame, as in Fig. 5.
Plot seam_energy_plot(const Session& session);
Plot spectra_plot(const Session& session);
Plot time_plot(const Session& session);

}  // namespace billow
