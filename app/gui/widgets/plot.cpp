#include "gui/widgets/plot.hpp"

#include <fmt/format.h>

#include "figure/plot_drawing.hpp"
#include "gui/widgets/theme.hpp"
#include "gui/widgets/window_drawing.hpp"

namespace billow {
namespace {

void show_values_under_mouse(const PlotAxes& axes, const Plot& plot) {
  const float mouse = ImGui::GetMousePos().x;
  const auto gap = [&](glm::vec2 value) { return std::abs(axes.across(value.x) - mouse); };
  WindowDrawing drawing;
  ImGui::BeginTooltip();
  show_text(plot.y_name, theme::faint_text);
  for (std::size_t i = 0; i < plot.curves.size(); ++i) {
    const Curve& curve = plot.curves[i];
    if (curve.is_guide || curve.points.empty()) continue;
    const glm::vec2 nearest = std::ranges::min(curve.points, {}, gap);
    const Paint colour = colour_of_curve(plot, i, on_dark);
    show_text(fmt::format("{}   {:.3g} at {:.4g}", curve.name, nearest.y, nearest.x), colour);
    if (axes.shows(nearest)) drawing.disc(axes.place_of(nearest), em(0.22F), colour);
  }
  ImGui::EndTooltip();
}

}  // namespace

void show_plot(const Plot& plot, AxisScale y_scale) {
  const Point corner = ImGui::GetCursorScreenPos();
  const Point room = ImGui::GetContentRegionAvail();
  WindowDrawing drawing;
  const auto axes =
      draw_plot(drawing, {corner, corner + room}, plot, y_scale, on_dark, PlotRoom::tight);
  if (axes && ImGui::IsWindowHovered() && axes->area.holds(ImGui::GetMousePos()))
    show_values_under_mouse(*axes, plot);
}

}  // namespace billow
