#include "gui/controls.hpp"

#include <fmt/core.h>

#include "core/overloaded.hpp"
#include "gui/theme.hpp"

namespace billow {
namespace {

template <class Number>
bool slider(Number& value, const Range& range, ImGuiDataType type, const char* format) {
  const auto least = static_cast<Number>(range.slider_min);
  const auto most = static_cast<Number>(range.slider_max);
  const Number before = value;
  // ImGui takes the smallest step of a logarithmic slider from the digits of the format.
  const ImGuiSliderFlags flags = range.logarithmic ? ImGuiSliderFlags_Logarithmic : 0;
  ImGui::SliderScalar("##value", type, &value, &least, &most, format, flags);
  value = std::isfinite(static_cast<double>(value))
              ? std::clamp(value, static_cast<Number>(range.min), static_cast<Number>(range.max))
              : before;
  return value != before;
}

const char* format_for(const Range& range) {
  if (range.logarithmic && range.slider_min < 1e-3) return "%.5f";
  return range.slider_min > 0 && range.slider_min < 0.1 ? "%.3f" : "%.2f";
}

bool menu(const Choice& choice) {
  const int before = choice.get();
  if (ImGui::BeginCombo("##value", std::string(choice.names[before]).c_str())) {
    for (int i = 0; i < std::ssize(choice.names); ++i) {
      if (ImGui::Selectable(std::string(choice.names[i]).c_str(), i == before)) choice.set(i);
    }
    ImGui::EndCombo();
  }
  return choice.get() != before;
}

}  // namespace

bool parameter_control(const Parameter& parameter) {
  const std::string unit = parameter.unit.empty() ? "" : fmt::format(", in {}", parameter.unit);
  const std::string help = fmt::format("{}\n\n{}{}", parameter.help, parameter.key, unit);
  ImGui::PushID(parameter.key.c_str());
  ImGui::AlignTextToFramePadding();
  show_text(parameter.label);
  show_tooltip(help);
  ImGui::SameLine(em(9));
  show_text(parameter.symbol, theme::faint_text);
  ImGui::SameLine(em(10.6F));
  ImGui::SetNextItemWidth(-1);
  const bool changed = std::visit(
      Overloaded{
          [&](int* value) { return slider(*value, parameter.range, ImGuiDataType_S32, "%d"); },
          [&](float* value) {
            return slider(*value, parameter.range, ImGuiDataType_Float,
                          format_for(parameter.range));
          },
          [](const Choice& choice) { return menu(choice); }, [](const auto&) { return false; }},
      parameter.binding);
  ImGui::PopID();
  return changed;
}

}  // namespace billow
