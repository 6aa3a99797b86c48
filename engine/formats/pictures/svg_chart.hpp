#pragma once

#include <string>
#include <string_view>

#include "formats/pictures/plot.hpp"

namespace billow {

/// The colour of the `index`th curve, for CSS.
std::string chart_colour(std::size_t index);

/// Draws `plot` as an SVG element. Each curve's name is its tooltip.
std::string svg_chart(const Plot& plot, AxisScale y_scale);

/// The CSS that the element from `svg_chart` needs.
inline constexpr std::string_view chart_style =
    "svg text { fill: #98a2b5; font-size: 13px } svg .name { fill: #e0e5ed } .rule { stroke: "
    "#2b303d }\n"
    "polyline { fill: none; stroke: currentColor; stroke-width: 1.8 } circle { fill: currentColor "
    "}\n";

/// Draws `plot` as a standalone SVG file, with a legend below it.
std::string svg_figure(const Plot& plot);

}  // namespace billow
