#include "gui/widgets/controls.hpp"

#include <fmt/format.h>

#include "core/overloaded.hpp"
#include "formats/text.hpp"
#include "grid/size.hpp"
#include "gui/dialogs/dialogs.hpp"
#include "gui/dialogs/tour_steps.hpp"
#include "gui/widgets/keyframes.hpp"
#include "gui/widgets/theme.hpp"
#include "model/command_line.hpp"
#include "parameters/keyed.hpp"
#include "parameters/values.hpp"
#include "preset/parameters.hpp"

namespace billow {
namespace {

constexpr float name_width = 9.9F;
constexpr float usual_control_width = 10.2F;
constexpr float box_width = 3.9F;
constexpr float diamond_width = 1;

float to_three_digits(double value) { return std::stof(fmt::format("{:.3g}", value)); }

/// A slider over the useful part of the range. The box beside it shows and takes the number.
template <class Number>
bool slider(Number& value, const Range& range) {
  auto share = static_cast<float>(range.share_of(value));
  ImGui::SetNextItemWidth(ImGui::CalcItemWidth() - em(box_width + 0.25F));
  if (!ImGui::SliderFloat("##slider", &share, 0, 1, "",
                          ImGuiSliderFlags_NoInput | ImGuiSliderFlags_NoRoundToFormat))
    return false;
  constexpr float slider_steps = 200;
  const double picked = range.value_at(
      range.logarithmic ? share : std::round(share * slider_steps) / double{slider_steps});
  const Number before = value;
  value = static_cast<Number>(std::is_integral_v<Number>
                                  ? std::round(picked)
                                  : to_three_digits(std::abs(picked) < 1e-9 ? 0 : picked));
  return value != before;
}

/// The slider has one more stop at its left end, for "auto".
bool optional_slider(std::optional<int>& value, const Range& range) {
  const int automatic = static_cast<int>(range.slider_min) - 1;
  int shown = value.value_or(automatic);
  if (!ImGui::SliderInt("##slider", &shown, automatic, static_cast<int>(range.slider_max),
                        value ? "%d" : "auto", ImGuiSliderFlags_AlwaysClamp))
    return false;
  value = shown == automatic ? std::nullopt : std::optional(shown);
  return true;
}

bool menu(const Choice& choice) {
  const int before = choice.get();
  const auto shown = [&](int i) {
    std::string name(choice.names[i]);
    std::replace(name.begin(), name.end(), '_', ' ');
    return name;
  };
  if (ImGui::BeginCombo("##value", shown(before).c_str())) {
    for (int i = 0; i < std::ssize(choice.names); ++i) {
      if (std::ranges::count(choice.unoffered, choice.names[i]) > 0) continue;
      if (ImGui::Selectable(shown(i).c_str(), i == before)) choice.set(i);
    }
    ImGui::EndCombo();
  }
  return choice.get() != before;
}

bool vector_boxes(vec3& value, int dim, const Range& range) {
  const vec3 before = value;
  constexpr double drag_pixels = 400;  // A drag this long covers the slider's range.
  const auto pace = static_cast<float>((range.slider_max - range.slider_min) / drag_pixels);
  ImGui::DragScalarN("##value", ImGuiDataType_Float, &value.x, dim, pace, nullptr, nullptr, "%.3g");
  for (int axis = 0; axis < dim; ++axis) {
    value[axis] =
        std::isfinite(value[axis])
            ? std::clamp(value[axis], static_cast<float>(range.min), static_cast<float>(range.max))
            : before[axis];
  }
  return value != before;
}

bool size_boxes(Grid& grid, const Range& range, Session& session) {
  ivec3 size = grid.size();
  const bool changed = ImGui::InputScalarN("##value", ImGuiDataType_S32, &size.x, grid.dim());
  const Grid allowed(grid.dim(),
                     glm::clamp(size, static_cast<int>(range.min), static_cast<int>(range.max)));
  if (!changed) return false;
  session.message = {};
  if (allowed.size() != size)
    session.tell(fmt::format("A side must have {:g} to {:g} cells, so the size is {}", range.min,
                             range.max, describe(allowed)));
  grid = allowed;
  return true;
}

IdleKeys idle_keys_as_shown(const Document& document) {
  return document.shot()->with_same_files(as_shown(document))->idle_keys(WithSource::always);
}

}  // namespace

ParameterForm::ParameterForm(Workspace& workspace)
    : workspace_(workspace),
      live_(workspace.session.shown_preset()),
      saved_(workspace.session.document().saved()),
      is_live_(true),
      table_(parameters_of(live_)),
      saved_table_(parameters_of(saved_)),
      idle_(idle_keys_as_shown(workspace.session.document())) {}

ParameterForm::ParameterForm(Workspace& workspace, Preset& draft)
    : workspace_(workspace),
      live_(draft),
      saved_(workspace.session.preset()),
      is_live_(false),
      table_(parameters_of(draft)),
      saved_table_(parameters_of(saved_)),
      idle_(table_) {}

void ParameterForm::rows(const std::string& prefix, FunctionRef<bool(std::string_view)> filter) {
  for (const Parameter& parameter : table_) {
    if (!parameter.key.starts_with(prefix)) continue;
    const std::string_view name = std::string_view(parameter.key).substr(prefix.size());
    const Binding& kind = parameter.binding;
    const bool is_plain =
        !std::holds_alternative<List>(kind) && !std::holds_alternative<Grid*>(kind) &&
        !std::holds_alternative<Path>(kind) && !std::holds_alternative<std::vector<Stroke>*>(kind);
    if (is_plain && name.find('.') == std::string_view::npos && filter(name)) row(parameter.key);
  }
}

void ParameterForm::row(const std::string& key, FunctionRef<bool(const Parameter&)> accepts) {
  const Parameter* parameter = find_parameter(table_, key);
  if (parameter == nullptr || !drawn_.insert(key).second) return;
  const float left = ImGui::GetCursorPosX();
  ImGui::PushID(key.c_str());
  ImGui::AlignTextToFramePadding();
  const std::string reason = idle_.reason_for(key);
  show_text(parameter->label, reason.empty() ? theme::text : theme::faint_text);
  workspace_.mark(key + " name");
  if (ImGui::IsItemHovered()) {
    const std::optional<int> lesson = lesson_on(key);
    if (lesson && ImGui::IsMouseClicked(ImGuiMouseButton_Right)) workspace_.wanted_lesson = lesson;
    const std::string unit = parameter->unit.empty() ? "" : fmt::format(" ({})", parameter->unit);
    const std::string effect = reason.empty() ? "" : "\n\nIt has no effect now, as " + reason + '.';
    show_tooltip(fmt::format(
        "{}\n\n{}: {}{}{}{}", parameter->help, key, accepted_values(*parameter), unit, effect,
        lesson ? "\n\nRight-click for a lesson on it, in a scene of its own." : ""));
  }
  ImGui::SameLine();
  ImGui::SetCursorPosX(left + em(name_width - 0.4F) - text_width(parameter->symbol));
  show_text(parameter->symbol, theme::accent);
  ImGui::SameLine();
  ImGui::SetCursorPosX(left + em(name_width));
  ImGui::SetNextItemWidth(em(control_width() - diamond_width));
  bool changed = control(*parameter);
  workspace_.mark(key);
  if (std::holds_alternative<int*>(parameter->binding) ||
      std::holds_alternative<float*>(parameter->binding))
    changed |= number_box(*parameter);
  if (is_live_ && parameter->takes_keyframes()) {
    ImGui::SameLine();
    ImGui::SetCursorPosX(left + em(name_width + control_width() - diamond_width));
    changed |= key_button(workspace_, *parameter, em(diamond_width));
  }
  ImGui::SameLine();
  ImGui::SetCursorPosX(left + em(name_width + control_width() + 0.1F));
  changed |= reset_button(*parameter);
  ImGui::PopID();
  if (changed && is_live_ && accepts(*parameter)) workspace_.session.edit_shown(live_);
}

float ParameterForm::control_width() const {
  return usual_control_width + workspace_.sidebar_width - usual_sidebar_width;
}

bool ParameterForm::control(const Parameter& parameter) const {
  const Range& range = parameter.range;
  return std::visit(
      Overloaded{
          [](bool* value) { return ImGui::Checkbox("##value", value); },
          [&](int* value) { return slider(*value, range); },
          [&](std::optional<int>* value) { return optional_slider(*value, range); },
          [&](float* value) { return slider(*value, range); },
          [&](Grid* grid) { return size_boxes(*grid, range, workspace_.session); },
          [&](glm::ivec2* pair) {
            const bool changed = ImGui::InputInt2("##value", &pair->x);
            *pair = glm::clamp(*pair, static_cast<int>(range.min), static_cast<int>(range.max));
            return changed;
          },
          [&](const Vector& vector) {
            // A flat shape turns about z.
            const int count = parameter.key.ends_with(".rotation") ? 3 : live_.target.grid.dim();
            return vector_boxes(*vector.value, count, range);
          },
          [](const Colour& colour) {
            const bool changed =
                ImGui::ColorEdit3("##value", &colour.value->x, ImGuiColorEditFlags_DisplayHex);
            *colour.value = glm::clamp(*colour.value, 0.0F, 1.0F);
            return changed;
          },
          [](const Choice& choice) { return menu(choice); },
          [](std::string* text) {
            const std::string before = *text;
            text_box("##value", *text);
            return *text != before;
          },
          [](const auto&) { return false; }},
      parameter.binding);
}

/// A typed value is applied when the box loses focus, so that "100" does not first run as 1 and 10.
bool ParameterForm::number_box(const Parameter& parameter) {
  std::map<std::string, std::string>& typing = workspace_.typing;
  std::string text = fmt::format("{:.10g}", shown_value_of(parameter).get<double>());
  if (text == "0" && !parameter.word_for_zero.empty()) text = parameter.word_for_zero;
  if (typing.contains(parameter.key)) text = typing[parameter.key];
  ImGui::SameLine(0, em(0.25F));
  ImGui::SetNextItemWidth(em(box_width));
  text_box("##box", text);
  workspace_.mark(parameter.key + " box");
  workspace_.shown_items.insert(fmt::format("{} is {}", parameter.key, text));
  if (ImGui::IsItemActive()) typing[parameter.key] = text;
  if (ImGui::IsItemActive() || typing.erase(parameter.key) == 0) return false;
  if (!text.empty() && plain_word(text) == parameter.word_for_zero) text = "0";
  return workspace_.session.attempt([&] { assign_shown_value(parameter, typed_value(text)); });
}

bool ParameterForm::reset_button(const Parameter& parameter) {
  const Parameter* saved = find_parameter(saved_table_, parameter.key);
  if (saved == nullptr || value_of(*saved) == value_of(parameter)) {
    ImGui::Dummy({em(1.2F), 0});
    return false;
  }
  const bool clicked = icon_button("##reset", Icon::reset, em(1.2F), {.filled = false});
  workspace_.mark(parameter.key + " reset");
  show_tooltip("Back to " + excerpt(value_of(*saved)));
  if (!clicked) return false;
  assign(parameter, value_of(*saved));
  show_frame({parameter}, workspace_.session.number());
  return true;
}

bool marked_button(Workspace& workspace, const std::string& label) {
  const bool clicked = ImGui::Button(
      label.c_str(), {std::max(em(4.5F), ImGui::CalcTextSize(label.c_str()).x + em(1)), 0});
  workspace.mark(label);
  return clicked;
}

bool edit_path(Workspace& workspace, const std::string& key, const std::string& path) {
  Preset preset = workspace.session.preset();
  *std::get<Path>(find_parameter(parameters_of(preset), key)->binding).value = path;
  return workspace.session.edit(preset);
}

void path_row(Workspace& workspace, const std::string& key, std::string_view label,
              const char* prompt, std::function<bool(const std::string&)> set,
              FunctionRef<void()> offer) {
  if (!set)
    set = [&workspace, key](const std::string& to) { return edit_path(workspace, key, to); };
  Preset preset = workspace.session.preset();
  const ParameterTable table = parameters_of(preset);
  const Parameter& parameter = *find_parameter(table, key);
  const std::string& path = *std::get<Path>(parameter.binding).value;
  ImGui::PushID(key.c_str());
  ImGui::AlignTextToFramePadding();
  show_text(label);
  show_tooltip(parameter.help);
  ImGui::SameLine(em(name_width));
  if (ImGui::Button("Choose…"))
    pick_file(workspace, {.title = prompt, .verb = "Choose", .extension = "*", .use = set});
  ImGui::SameLine();
  if (path.empty()) offer();
  if (!path.empty() && ImGui::Button("Clear")) set("");
  workspace.mark(key);
  if (!path.empty()) show_wrapped(path, theme::faint_text);
  ImGui::PopID();
}

}  // namespace billow
