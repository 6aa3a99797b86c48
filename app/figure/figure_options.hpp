#pragma once

#include "figure/overlays.hpp"
#include "figure/pane_layout.hpp"
#include "model/plots.hpp"
#include "parameters/parameter.hpp"

namespace billow {

enum class Panes : std::uint8_t { flows, result, runs, methods };

/// What a figure shows, and how. These are the keys under `figure` in a preset's file.
struct FigureOptions {
  std::optional<PlotKind> plot;  ///< Without one, it shows the views.
  Panes panes = Panes::flows;
  Arrangement arrangement = Arrangement::automatic;
  std::optional<int> enlarged;
  ViewOptions view;
  vec3 pan{0.5F, 0.5F, 0};
  float zoom = 1;
  Guides guides{.box = false};
  float wipe = 0;
  bool sweep = false;
  Columns columns;
  std::array<int, 2> compared{View::result, View::source};

  int frame = 0;  ///< 0 is the last.
  int first = 1;  ///< A video runs from this to `frame`.
  int width = 1600;
  int height = 900;
  int text = 0;  ///< The height of a line in pixels. 0 suits the size.
  bool labels = true;
  bool colour_bar = true;
  bool invert = false;
  bool log = false;
  bool white = true;  ///< A plot is dark on white, and not as in the window.
};

ParameterTable parameters_of(FigureOptions& options);

/// `json` may be empty. Each setting is figure.KEY=VALUE. Throws `InputError`.
FigureOptions parse_figure(const std::string& json, std::span<const std::string> settings = {});
std::string format_figure(FigureOptions options);

/// Lists the keys, in Markdown.
std::string figure_reference();

}  // namespace billow
