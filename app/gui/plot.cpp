#include "gui/plot.hpp"

#include <fmt/core.h>

#include "gui/theme.hpp"

namespace billow {
namespace {

/// One axis: from values to shares of its length, and where its ticks go.
class Scale {
 public:
  explicit Scale(bool logarithmic) : log_(logarithmic) {}

  bool shows(float value) const { return std::isfinite(value) && (!log_ || value > 0); }
  void include(float value) {
    if (!shows(value)) return;
    least_ = std::min(least_, value);
    most_ = std::max(most_, value);
  }
  /// `headroom` is a share of the length, left free beyond the data.
  void fit(float headroom) {
    constexpr float most_decades = 8;
    if (most_ <= 0) least_ = most_ = 1;
    to_ = along(most_);
    from_ = log_ ? std::clamp(along(least_), to_ - most_decades, to_ - 0.5F) : 0;
    const float room = headroom * (to_ - from_);
    to_ += room;
    from_ -= log_ ? room : 0;
  }

  float share(float value) const { return (along(value) - from_) / (to_ - from_); }

  /// At most `most` round values; on a linear axis, no closer than `finest`.
  std::vector<float> ticks(float most, float finest) const {
    std::vector<float> values;
    const float least_gap = (to_ - from_) / std::max(most, 1.0F);
    if (log_) {
      const int gap = static_cast<int>(std::ceil(least_gap));
      for (auto decade = static_cast<int>(std::floor(from_)); static_cast<float>(decade) <= to_;
           decade += gap) {
        for (const float digit : {1.0F, 2.0F, 5.0F}) {
          const float value = digit * std::pow(10.0F, static_cast<float>(decade));
          if ((digit == 1 || least_gap < 0.34F) && share(value) >= 0 && share(value) <= 1)
            values.push_back(value);
        }
      }
      return values;
    }
    const float power = std::pow(10.0F, std::floor(std::log10(least_gap)));
    const float digit = least_gap / power;
    const float gap = std::max(power * (digit > 5 ? 10.0F : (digit > 2 ? 5.0F : 2.0F)), finest);
    for (int i = 0; static_cast<float>(i) * gap <= to_; ++i)
      values.push_back(static_cast<float>(i) * gap);
    return values;
  }

 private:
  float along(float value) const { return log_ ? std::log10(value) : value; }

  bool log_;
  float least_ = std::numeric_limits<float>::max();
  float most_ = 0;
  float from_ = 0;
  float to_ = 1;
};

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
  canvas.AddRectFilled(axes.min, axes.max, ink(theme::well));
  const float name_starts = axes.max.x - text_width(plot.x_name);
  canvas.AddText({name_starts, axes.max.y + em(0.15F)}, ink(theme::text), plot.x_name.c_str());
  for (const float value : axes.x.ticks((axes.max.x - axes.min.x) / em(4), 1)) {
    const std::string label = fmt::format("{:.6g}", value);
    const float x = std::round(axes.screen_x(value));
    canvas.AddLine({x, axes.min.y}, {x, axes.max.y}, ink(theme::control, 0.7F));
    if (x + text_width(label) > name_starts) continue;
    canvas.AddText({x - text_width(label) / 2, axes.max.y + em(0.15F)}, ink(theme::faint_text),
                   label.c_str());
  }
  for (const float value : axes.y.ticks((axes.max.y - axes.min.y) / em(1.1F), 0)) {
    const std::string label = fmt::format("{:.5g}", value);
    const float y = std::round(axes.screen_y(value));
    canvas.AddLine({axes.min.x, y}, {axes.max.x, y}, ink(theme::control, 0.7F));
    canvas.AddText({axes.min.x - text_width(label) - em(0.3F), y - em(0.55F)},
                   ink(theme::faint_text), label.c_str());
  }
}

void draw_curves(const Axes& axes, const Plot& plot) {
  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  canvas.PushClipRect({axes.min.x - em(0.2F), axes.min.y}, {axes.max.x + em(0.2F), axes.max.y},
                      true);
  if (plot.marker)
    canvas.AddLine({axes.screen_x(*plot.marker), axes.min.y},
                   {axes.screen_x(*plot.marker), axes.max.y}, ink(theme::text, 0.35F));
  for (std::size_t i = plot.curves.size(); i-- > 0;) {
    const Curve& curve = plot.curves[i];
    std::vector<ImVec2> line;
    for (const glm::vec2 point : curve.points) {
      if (!axes.x.shows(point.x) || !axes.y.shows(point.y)) continue;
      const ImVec2 at(axes.screen_x(point.x), axes.screen_y(point.y));
      if (line.empty() || at.x - line.back().x >= 0.5F) line.push_back(at);
      if (curve.points.size() <= 12 && !curve.is_guide)
        canvas.AddCircleFilled(at, em(0.18F), ink(curve_colour(plot, i)));
    }
    canvas.AddPolyline(line.data(), static_cast<int>(line.size()), ink(curve_colour(plot, i)), 0,
                       em(curve.is_guide ? 0.06F : 0.1F));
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
                             ink(curve_colour(plot, i)));
  }
  ImGui::EndTooltip();
}

}  // namespace

void draw_plot(const Plot& plot, bool log_y) {
  show_text(plot.y_name);
  Axes axes{Scale(plot.log_x), Scale(log_y)};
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
