#include "gui/plot.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "gui/theme.hpp"

namespace billow {
namespace {

/// The spacing, 1, 2 or 5 times a power of ten, that puts at most `most` ticks on `range`.
float tick_spacing(float range, float most) {
  const float least = range / std::max(most, 1.0F);
  const float power = std::pow(10.0F, std::floor(std::log10(least)));
  for (const float factor : {1.0F, 2.0F, 5.0F}) {
    if (factor * power >= least) return factor * power;
  }
  return 10 * power;
}

struct Axes {
  ImVec2 origin;  ///< On the screen, at the lower left.
  ImVec2 size;
  ImVec2 max;

  ImVec2 to_screen(ImVec2 p) const {
    return {origin.x + p.x / max.x * size.x, origin.y - p.y / max.y * size.y};
  }
};

void draw_grid(const Axes& axes) {
  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  const auto tick = [&](float value, ImVec2 from, ImVec2 to, ImVec2 anchor) {
    const std::string label = fmt::format("{:.5g}", value);
    const ImVec2 start = axes.to_screen(from);
    const ImVec2 size = ImGui::CalcTextSize(label.c_str());
    canvas.AddLine(start, axes.to_screen(to), ImGui::GetColorU32(theme::control));
    canvas.AddText(
        {start.x - anchor.x * size.x - (anchor.x == 1 ? em(0.4F) : 0), start.y - anchor.y * size.y},
        ImGui::GetColorU32(theme::faint_text), label.c_str());
  };
  const float dx = std::max(tick_spacing(axes.max.x, axes.size.x / em(5)), 1.0F);
  const float dy = tick_spacing(axes.max.y, axes.size.y / em(1.3F));
  for (int i = 0; static_cast<float>(i) * dx <= axes.max.x; ++i) {
    const float x = static_cast<float>(i) * dx;
    tick(x, {x, 0}, {x, axes.max.y}, {0.5F, -0.2F});
  }
  for (int i = 0; static_cast<float>(i) * dy <= axes.max.y; ++i) {
    const float y = static_cast<float>(i) * dy;
    tick(y, {0, y}, {axes.max.x, y}, {1, 0.5F});
  }
}

void show_values_at(float x, std::string_view x_name, std::span<const Curve> curves) {
  std::string text = fmt::format("{} {}", x_name, x);
  for (const Curve& curve : curves) {
    const auto at =
        std::find_if(curve.points.begin(), curve.points.end(), [x](ImVec2 p) { return p.x == x; });
    if (at != curve.points.end()) text += fmt::format("\n{}: {:.3g}", curve.name, at->y);
  }
  show_tooltip(text);
}

}  // namespace

void draw_plot(std::string_view title, std::string_view x_name, float x_max,
               std::span<const Curve> curves) {
  show_text(fmt::format("{}, by {}", title, x_name));
  float y_max = 0;
  for (const Curve& curve : curves) {
    if (curve.points.empty()) continue;
    ImGui::SameLine(0, em(1.2F));
    show_text(fmt::format("— {}", curve.name), curve.colour);
    for (const ImVec2 point : curve.points) y_max = std::max(y_max, point.y);
  }

  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const ImVec2 room = ImGui::GetContentRegionAvail();
  const Axes axes{{corner.x + em(3.4F), corner.y + room.y - em(1.3F)},
                  {room.x - em(4.6F), room.y - em(1.8F)},
                  {x_max, y_max > 1e-20F ? 1.1F * y_max : 1}};
  if (axes.size.x < 1 || axes.size.y < 1) return;
  ImGui::Dummy(room);
  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  canvas.AddRectFilled(axes.to_screen({0, axes.max.y}), axes.to_screen({x_max, 0}),
                       ImGui::GetColorU32(theme::well));
  draw_grid(axes);
  for (const Curve& curve : curves) {
    for (const ImVec2 point : curve.points) canvas.PathLineTo(axes.to_screen(point));
    canvas.PathStroke(ImGui::GetColorU32(curve.colour), 0, em(0.11F));
  }
  if (ImGui::IsItemHovered()) {
    const float x = (ImGui::GetMousePos().x - axes.origin.x) / axes.size.x * x_max;
    show_values_at(std::clamp(std::round(x), 1.0F, x_max), x_name, curves);
  }
}

}  // namespace billow
