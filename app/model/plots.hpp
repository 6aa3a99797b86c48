#pragma once

#include "formats/pictures/plot.hpp"
#include "model/runs.hpp"

namespace billow {

enum class PlotKind : std::uint8_t {
  divergence,   ///< As in the paper's Fig. 8.
  seam_energy,  ///< For the frame in view, as in Fig. 5.
  spectra,
  time,
  flicker,
  terms,  ///< Those of Eq. 2.
  likeness,
  panes  ///< The spectra of the two panes that are compared.
};

inline constexpr std::array<std::string_view, 8> plot_names{
    "divergence", "seam_energy", "spectra", "time", "flicker", "terms", "likeness", "panes"};

/// The runs must take this for the plot to have points.
Measure measure_for(PlotKind kind);
/// Whether it is of the frame in view, and not of the whole run.
bool is_of_one_frame(PlotKind kind);

/// Curves over time have only the frames that are up to date. `view` may be null.
Plot make_plot(PlotKind kind, const Runs& runs, const View* view);

/// The first or the second of the panes that are measured has the colour of this curve.
std::size_t curve_of_side(const View& view, std::size_t side);
/// Names a pane in full, such as "Source of pin 1".
std::string describe_pane(const View& view, std::size_t place);

}  // namespace billow
