#pragma once

#include <string>
#include <string_view>

#include "view/plot.hpp"

namespace billow {

/// Text that HTML and SVG show as it is.
std::string escaped(std::string_view text);

/// The colour of the `index`th curve, for CSS.
std::string chart_colour(std::size_t index);

/// An SVG element. Each curve's name is its tooltip.
std::string svg_chart(const Plot& plot, bool log_y);

/// The CSS that such an element needs.
inline constexpr std::string_view chart_style =
    "svg text { fill: #98a2b5; font-size: 13px } svg .name { fill: #e0e5ed } .rule { stroke: "
    "#2b303d }\n"
    "polyline { fill: none; stroke: currentColor; stroke-width: 1.8 } circle { fill: currentColor "
    "}\n";

/// A file that shows the chart by itself, with its legend below.
std::string svg_figure(const Plot& plot);

}  // namespace billow
