#include "formats/pictures/svg_chart.hpp"

#include <fmt/format.h>

#include "formats/xml.hpp"

namespace billow {

std::string chart_colour(std::size_t index) {
  constexpr std::size_t golden_angle = 137;
  return fmt::format("hsl({}, 80%, 68%)", (210 + index * golden_angle) % 360);
}

std::string svg_chart(const Plot& plot, AxisScale y_scale) {
  Scale across(plot.x_scale);
  Scale up(y_scale);
  for (const Curve& curve : plot.curves) {
    for (const glm::vec2 point : curve.points) {
      across.include(point.x);
      up.include(point.y);
    }
  }
  across.fit(0.03F);
  up.fit(0.06F);
  const auto x = [&](float value) { return std::lerp(60.0F, 470.0F, across.share(value)); };
  const auto y = [&](float value) { return std::lerp(240.0F, 30.0F, up.share(value)); };

  std::string svg = fmt::format(
      R"(<svg viewBox="0 0 480 285" role="img"><text x="60" y="16" class="name">{}</text>)"
      R"(<text x="265" y="278" text-anchor="middle">{}</text>)",
      xml_escaped(plot.y_name), xml_escaped(plot.x_name));
  for (const float tick : up.ticks(5, 0)) {
    svg += fmt::format(
        R"(<path d="M60 {0:.1f}H470" class="rule"/><text x="54" y="{0:.1f}" dy="4" text-anchor="end">{1:g}</text>)",
        y(tick), tick);
  }
  for (const float tick : across.ticks(8, 1)) {
    svg += fmt::format(
        R"(<path d="M{0:.1f} 30V240" class="rule"/><text x="{0:.1f}" y="257" text-anchor="middle">{1:g}</text>)",
        x(tick), tick);
  }
  for (std::size_t i = 0; i < plot.curves.size(); ++i) {
    constexpr std::size_t most_dots = 24;
    const Curve& curve = plot.curves[i];
    std::string points;
    svg += fmt::format(R"(<g color="{}"><title>{}</title>)",
                       curve.is_guide ? "#99a" : chart_colour(i), xml_escaped(curve.name));
    for (const glm::vec2 point : curve.points) {
      if (!across.shows(point.x) || !up.shows(point.y) || up.share(point.y) < 0) continue;
      points += fmt::format("{:.1f},{:.1f} ", x(point.x), y(point.y));
      if (curve.points.size() <= most_dots)
        svg += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="3"/>)", x(point.x), y(point.y));
    }
    svg += fmt::format(R"(<polyline points="{}"/></g>)", points);
  }
  return svg + "</svg>\n";
}

std::string svg_figure(const Plot& plot) {
  const std::size_t height = 295 + 20 * ((plot.curves.size() + 1) / 2);
  std::string legend;
  for (std::size_t i = 0; i < plot.curves.size(); ++i) {
    legend += fmt::format(
        R"svg(<g color="{}" transform="translate({} {})"><circle cy="-4" r="4"/><text x="10">{}</text></g>)svg",
        chart_colour(i), 64 + 210 * (i % 2), 302 + 20 * (i / 2), xml_escaped(plot.curves[i].name));
  }
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="480" height="{}" font-family="sans-serif"><style>{}</style>)"
      R"(<rect width="100%" height="100%" fill="#12151c"/><svg height="285">{}</svg>{}</svg>)"
      "\n",
      height, chart_style, svg_chart(plot, AxisScale::linear), legend);
}

}  // namespace billow
