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

}  // namespace billow
