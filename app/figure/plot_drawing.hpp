#pragma once

#include "figure/drawing.hpp"
#include "formats/pictures/plot.hpp"

namespace billow {

/// Where the values of a plot lie on a drawing.
struct PlotAxes {
  Scale x;
  Scale y;
  Rect area;

  bool shows(glm::vec2 value) const { return x.shows(value.x) && y.shows(value.y); }
  float across(float value) const { return std::lerp(area.min.x, area.max.x, x.share(value)); }
  float down(float value) const { return std::lerp(area.max.y, area.min.y, y.share(value)); }
  Point place_of(glm::vec2 value) const { return {across(value.x), down(value.y)}; }
};

/// The window has little room, so it sets the name of the x axis in line with its numbers.
enum class PlotRoom : std::uint8_t { tight, ample };

/// Draws the legend, the axes and the curves into `whole`. Returns nothing if that is too small.
std::optional<PlotAxes> draw_plot(Drawing& drawing, const Rect& whole, const Plot& plot,
                                  AxisScale y_scale, const Palette& palette, PlotRoom room);

Paint colour_of_curve(const Plot& plot, std::size_t index, const Palette& palette);

}  // namespace billow
