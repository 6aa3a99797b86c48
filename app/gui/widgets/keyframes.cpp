#include "gui/widgets/keyframes.hpp"

#include <fmt/format.h>
#include <imgui.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "formats/text.hpp"
#include "gui/widgets/theme.hpp"
#include "parameters/keyed.hpp"
#include "parameters/values.hpp"
#include "preset/parameters.hpp"

namespace billow {
namespace {

void draw_diamond(ImVec2 middle, float reach, ImU32 colour, bool is_filled) {
  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  canvas.PathLineTo({middle.x, middle.y - reach});
  canvas.PathLineTo({middle.x + reach, middle.y});
  canvas.PathLineTo({middle.x, middle.y + reach});
  canvas.PathLineTo({middle.x - reach, middle.y});
  is_filled ? canvas.PathFillConvex(colour)
            : canvas.PathStroke(colour, ImDrawFlags_Closed, em(0.08F));
}

bool key_menu(Workspace& workspace, const Parameter& parameter) {
  const FrameNumber frame = workspace.session.number();
  std::optional<Keyframes> edited = curve_of(parameter);
  const vec3 shown = edited->at(frame);
  bool changed = false;
  for (int index = 0; const std::string_view name : interpolation_names) {
    const auto kind = static_cast<Interpolation>(index++);
    if (ImGui::MenuItem(std::string(name).c_str(), nullptr, edited->interpolation == kind)) {
      edited->interpolation = kind;
      changed = true;
    }
    workspace.mark(std::string(name));
  }
  ImGui::Separator();
  const bool clears = ImGui::MenuItem("Remove all its keys");
  workspace.mark("Remove all its keys");
  if (!changed && !clears) return false;
  set_keyframes(parameter, clears ? Keyframes{{{frame, shown}}} : edited);
  clears ? toggle_key(parameter, frame) : show_frame({parameter}, frame);
  return true;
}

}  // namespace

bool key_button(Workspace& workspace, const Parameter& parameter, float width) {
  const FrameNumber frame = workspace.session.number();
  const Keyframes* keyframes = keyframes_of(parameter);
  const bool is_on_a_key = keyframes != nullptr && keyframes->has_key_at(frame);
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const bool clicked = ImGui::InvisibleButton("##key", {width, ImGui::GetFrameHeight()});
  workspace.mark(parameter.key + " key");
  const ImU32 idle = packed_colour(theme::faint_text, ImGui::IsItemHovered() ? 1 : 0.45F);
  draw_diamond({corner.x + 0.6F * width, corner.y + ImGui::GetFrameHeight() / 2}, em(0.3F),
               keyframes != nullptr ? packed_colour(theme::green) : idle, is_on_a_key);
  show_tooltip(fmt::format(
      "{} at frame {}.{}", is_on_a_key ? "Remove the key" : "Set a key", frame,
      keyframes != nullptr ? "\nChanging the value sets one too. Right-click for more." : ""));
  if (clicked) toggle_key(parameter, frame);
  if (clicked || keyframes == nullptr || !ImGui::BeginPopupContextItem("keys")) return clicked;
  const bool changed = key_menu(workspace, parameter);
  ImGui::EndPopup();
  return changed;
}

int draw_keys(Workspace& workspace, const Rect& track, std::string& tooltip) {
  Preset preset = workspace.session.preset();
  std::vector<FrameNumber> numbers;
  std::map<int, std::vector<std::string>> keyed;
  for (const Parameter& parameter : parameters_of(preset)) {
    const Keyframes* keyframes = keyframes_of(parameter);
    if (keyframes == nullptr) continue;
    if (numbers.empty()) numbers = workspace.session.shot().numbers_from(1);
    for (const Keyframes::Key& key : keyframes->keys) {
      if (key.frame < numbers.front() || key.frame > numbers.back()) continue;
      const auto before = std::ranges::lower_bound(numbers, key.frame) - numbers.begin();
      keyed[static_cast<int>(before) + 1].push_back(parameter.key);
    }
  }
  const float reach = em(0.26F);
  const ImVec2 mouse = ImGui::GetMousePos();
  int pointed = 0;
  for (const auto& [frame, keys] : keyed) {
    const float share = (static_cast<float>(frame) - 0.5F) / static_cast<float>(numbers.size());
    const ImVec2 middle(std::lerp(track.min.x, track.max.x, share), track.min.y + reach);
    draw_diamond(middle, reach, packed_colour(theme::green), /*is_filled=*/true);
    workspace.mark(fmt::format("key at {}", numbers[frame - 1]), {middle, middle});
    if (std::hypot(mouse.x - middle.x, mouse.y - middle.y) < 1.5F * reach) pointed = frame;
  }
  if (pointed > 0) tooltip += "\nKeys: " + shortened(listed(keyed[pointed], "and"), 200);
  return pointed;
}

}  // namespace billow
