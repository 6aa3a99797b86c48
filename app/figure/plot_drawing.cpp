#include "figure/plot_drawing.hpp"

#include <fmt/format.h>

namespace billow {
namespace {

/// Returns the y at which it ends.
float draw_legend(Drawing& drawing, const Rect& whole, const Plot& plot, const Palette& palette) {
  const float line_height = drawing.em(1.25F);
  drawing.text(plot.y_name, whole.min, palette.text, 0);
  Point at(whole.min.x + drawing.text_width(plot.y_name) + drawing.em(1), whole.min.y);
  for (std::size_t i = 0; i < plot.curves.size(); ++i) {
    const std::string& name = plot.curves[i].name;
    const Paint colour = colour_of_curve(plot, i, palette);
    const float width = drawing.em(1.2F) + drawing.text_width(name);
    if (at.x + width > whole.max.x) at = {whole.min.x, at.y + line_height};
    const Point stroke = at + Point(0, drawing.em(0.55F));
    drawing.line(stroke, stroke + Point(drawing.em(0.9F), 0), colour, drawing.em(0.12F));
    drawing.text(name, at + Point(drawing.em(1.2F), 0), colour, 0);
    at.x += width + drawing.em(0.8F);
  }
  return at.y + line_height;
}

std::string tick_label(float value) { return fmt::format("{:.5g}", value); }

void draw_x_axis(Drawing& drawing, const PlotAxes& axes, const std::string& name,
                 const Palette& palette, PlotRoom room) {
  const Rect& area = axes.area;
  const float top = area.max.y + drawing.em(0.15F);
  const bool is_tight = room == PlotRoom::tight;
  const float end = is_tight ? area.max.x - drawing.text_width(name) : 1e9F;
  is_tight ? drawing.text(name, {area.max.x, top}, palette.text, 1)
           : drawing.text(name, {(area.min.x + area.max.x) / 2, top + drawing.em(1.2F)},
                          palette.text, 0.5F);
  for (const float value : axes.x.ticks(area.width() / drawing.em(4), 1)) {
    const std::string label = tick_label(value);
    const float x = std::floor(axes.across(value)) + 0.5F;
    drawing.line({x, area.min.y}, {x, area.max.y}, palette.rule, drawing.em(0.06F));
    if (x + drawing.text_width(label) <= end)
      drawing.text(label, {x, top}, palette.faint_text, 0.5F);
  }
}

void draw_curves(Drawing& drawing, const PlotAxes& axes, const Plot& plot, const Palette& palette) {
  constexpr std::size_t most_dots = 12;
  const Point margin(drawing.em(0.2F), 0);
  drawing.push_clip({axes.area.min - margin, axes.area.max + margin});
  if (plot.marker) {
    const float x = axes.across(*plot.marker);
    drawing.line({x, axes.area.min.y}, {x, axes.area.max.y}, faded(palette.text, 0.35F), 1);
  }
  for (std::size_t i = plot.curves.size(); i-- > 0;) {
    const Curve& curve = plot.curves[i];
    const Paint colour = colour_of_curve(plot, i, palette);
    std::vector<Point> line;
    for (const glm::vec2 value : curve.points) {
      if (!axes.shows(value)) continue;
      const Point at = axes.place_of(value);
      if (line.empty() || at.x - line.back().x >= 0.5F) line.push_back(at);
      if (curve.points.size() <= most_dots && !curve.is_guide)
        drawing.disc(at, drawing.em(0.18F), colour);
    }
    drawing.polyline(line, colour, drawing.em(curve.is_guide ? 0.06F : 0.1F));
  }
  drawing.pop_clip();
}

}  // namespace

Paint colour_of_curve(const Plot& plot, std::size_t index, const Palette& palette) {
  const Curve& curve = plot.curves[index];
  return curve.is_guide ? palette.faint_text : palette.curve(curve.colour.value_or(index));
}

std::optional<PlotAxes> draw_plot(Drawing& drawing, const Rect& whole, const Plot& plot,
                                  AxisScale y_scale, const Palette& palette, PlotRoom room) {
  const bool is_tight = room == PlotRoom::tight;
  PlotAxes axes{Scale(plot.x_scale), Scale(y_scale), whole};
  axes.x.include(plot.x_max);
  for (const Curve& curve : plot.curves) {
    for (const glm::vec2 value : curve.points) {
      axes.x.include(value.x);
      axes.y.include(value.y);
    }
  }
  axes.x.fit(0);
  axes.y.fit(0.08F);

  Rect& area = axes.area;
  area.min.y = draw_legend(drawing, whole, plot, palette) + drawing.em(is_tight ? 0.2F : 0.5F);
  area.max -= is_tight ? Point(drawing.em(0.2F), drawing.em(1.15F))
                       : Point(drawing.em(0.8F), drawing.em(2.4F));
  const std::vector<float> levels =
      axes.y.ticks(area.height() / drawing.em(is_tight ? 1.1F : 2), 0);
  float widest = is_tight ? drawing.em(2.9F) : 0;  // The window's axes should hold still.
  for (const float value : levels) widest = std::max(widest, drawing.text_width(tick_label(value)));
  area.min.x += widest + drawing.em(0.3F);
  if (area.width() <= 0 || area.height() <= 0) return std::nullopt;

  drawing.fill(area, palette.ground);
  draw_x_axis(drawing, axes, plot.x_name, palette, room);
  for (const float value : levels) {
    const float y = std::floor(axes.down(value)) + 0.5F;
    drawing.line({area.min.x, y}, {area.max.x, y}, palette.rule, drawing.em(0.06F));
    drawing.text(tick_label(value), {area.min.x - drawing.em(0.3F), y - drawing.em(0.55F)},
                 palette.faint_text, 1);
  }
  if (!is_tight) drawing.outline(area, palette.faint_text, drawing.em(0.06F));
  draw_curves(drawing, axes, plot, palette);
  return axes;
}

}  // namespace billow
