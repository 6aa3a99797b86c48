#include "gui/widgets/plot.hpp"

#include <fmt/format.h>

#include "gui/widgets/theme.hpp"

namespace billow {
namespace {

struct Axes {
  Scale x;
  Scale y;
  ImVec2 min;
  ImVec2 max;

  float screen_x(float value) const { return std::lerp(min.x, max.x, x.share(value)); }
  float screen_y(float value) const { return std::lerp(max.y, min.y, y.share(value)); }
};

ImVec4 curve_colour(const Plot& plot, std::size_t i) {
  return plot.curves[i].is_guide ? theme::faint_text : theme::series[i % theme::series.size()];
}

void draw_grid(const Axes& axes, const Plot& plot) {
  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  canvas.AddRectFilled(axes.min, axes.max, packed_colour(theme::canvas));
  const float name_starts = axes.max.x - text_width(plot.x_name);
  canvas.AddText({name_starts, axes.max.y + em(0.15F)}, packed_colour(theme::text),
                 plot.x_name.c_str());
  for (const float value : axes.x.ticks((axes.max.x - axes.min.x) / em(4), 1)) {
    const std::string label = fmt::format("{:.6g}", value);
    const float x = std::round(axes.screen_x(value));
    canvas.AddLine({x, axes.min.y}, {x, axes.max.y}, packed_colour(theme::control, 0.7F));
    if (x + text_width(label) > name_starts) continue;
    canvas.AddText({x - text_width(label) / 2, axes.max.y + em(0.15F)},
                   packed_colour(theme::faint_text), label.c_str());
  }
  for (const float value : axes.y.ticks((axes.max.y - axes.min.y) / em(1.1F), 0)) {
    const std::string label = fmt::format("{:.5g}", value);
    const float y = std::round(axes.screen_y(value));
    canvas.AddLine({axes.min.x, y}, {axes.max.x, y}, packed_colour(theme::control, 0.7F));
    canvas.AddText({axes.min.x - text_width(label) - em(0.3F), y - em(0.55F)},
                   packed_colour(theme::faint_text), label.c_str());
  }
}

void draw_curves(const Axes& axes, const Plot& plot) {
  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  canvas.PushClipRect({axes.min.x - em(0.2F), axes.min.y}, {axes.max.x + em(0.2F), axes.max.y},
                      /*intersect_with_current_clip_rect=*/true);
  if (plot.marker)
    canvas.AddLine({axes.screen_x(*plot.marker), axes.min.y},
                   {axes.screen_x(*plot.marker), axes.max.y}, packed_colour(theme::text, 0.35F));
  constexpr std::size_t max_dots = 12;
  for (std::size_t i = plot.curves.size(); i-- > 0;) {
    const Curve& curve = plot.curves[i];
    std::vector<ImVec2> line;
    for (const glm::vec2 point : curve.points) {
      if (!axes.x.shows(point.x) || !axes.y.shows(point.y)) continue;
      const ImVec2 at(axes.screen_x(point.x), axes.screen_y(point.y));
      if (line.empty() || at.x - line.back().x >= 0.5F) line.push_back(at);
      if (curve.points.size() <= max_dots && !curve.is_guide)
        canvas.AddCircleFilled(at, em(0.18F), packed_colour(curve_colour(plot, i)));
    }
    canvas.AddPolyline(line.data(), static_cast<int>(line.size()),
                       packed_colour(curve_colour(plot, i)), 0, em(curve.is_guide ? 0.06F : 0.1F));
  }
  canvas.PopClipRect();
}

void show_values_under_mouse(const Axes& axes, const Plot& plot) {
  const float mouse = ImGui::GetMousePos().x;
  const auto gap = [&](glm::vec2 point) { return std::abs(axes.screen_x(point.x) - mouse); };
  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  ImGui::BeginTooltip();
  show_text(plot.y_name, theme::faint_text);
  for (std::size_t i = 0; i < plot.curves.size(); ++i) {
    const Curve& curve = plot.curves[i];
    if (curve.is_guide || curve.points.empty()) continue;
    const glm::vec2 nearest =
        *std::min_element(curve.points.begin(), curve.points.end(),
                          [&](glm::vec2 a, glm::vec2 b) { return gap(a) < gap(b); });
    show_text(fmt::format("{}   {:.3g} at {:.4g}", curve.name, nearest.y, nearest.x),
              curve_colour(plot, i));
    if (axes.y.shows(nearest.y))
      canvas.AddCircleFilled({axes.screen_x(nearest.x), axes.screen_y(nearest.y)}, em(0.22F),
                             packed_colour(curve_colour(plot, i)));
  }
  ImGui::EndTooltip();
}

}  // namespace

void draw_plot(const Plot& plot, AxisScale y_scale) {
  show_text(plot.y_name);
  Axes axes{Scale(plot.x_scale), Scale(y_scale)};
  axes.x.include(plot.x_max);
  for (std::size_t i = 0; i < plot.curves.size(); ++i) {
    const std::string entry = "— " + plot.curves[i].name;
    ImGui::SameLine(0, em(0.8F));
    if (ImGui::GetContentRegionAvail().x < text_width(entry)) ImGui::NewLine();
    show_text(entry, curve_colour(plot, i));
    for (const glm::vec2 point : plot.curves[i].points) {
      axes.x.include(point.x);
      axes.y.include(point.y);
    }
  }
  axes.x.fit(0);
  axes.y.fit(0.08F);

  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const ImVec2 room = ImGui::GetContentRegionAvail();
  axes.min = {corner.x + em(3.2F), corner.y + em(0.2F)};
  axes.max = {corner.x + room.x - em(0.2F), corner.y + room.y - em(1.15F)};
  if (axes.max.x <= axes.min.x || axes.max.y <= axes.min.y) return;
  ImGui::Dummy(room);
  draw_grid(axes, plot);
  draw_curves(axes, plot);
  if (ImGui::IsItemHovered()) show_values_under_mouse(axes, plot);
}

}  // namespace billow
