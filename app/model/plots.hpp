#pragma once

#include "formats/pictures/plot.hpp"
#include "model/session.hpp"

namespace billow {

/// Up-to-date frames only, for each of `Session::plotted_runs`, as in the paper's Fig. 8.
Plot divergence_plot(const Session& session);
/// For the current frame, as in Fig. 5.
Plot seam_energy_plot(const Session& session);
Plot spectra_plot(const Session& session);
Plot time_plot(const Session& session);

}  // namespace billow
