#include "gui/widgets/theme.hpp"

#include <array>
#include <cmath>
#include <numbers>

#include "figure/coverage.hpp"
#include "gui/widgets/window_drawing.hpp"
#include "model/labels.hpp"

namespace billow {
namespace {

void load_font(float scale) {
  // Latin, Greek, Cyrillic, punctuation and subscripts, arrows, and mathematical signs.
  static constexpr std::array<ImWchar, 11> ranges{0x20,   0x17F,  0x370,  0x45F,  0x2010, 0x209C,
                                                  0x2190, 0x2193, 0x2200, 0x2265, 0};
  constexpr float font_pixels = 16;
  const std::string_view font = font_file();
  ImFontConfig config;
  config.FontDataOwnedByAtlas = false;
  ImGui::GetIO().Fonts->AddFontFromMemoryTTF(
      const_cast<char*>(font.data()), static_cast<int>(font.size()),
      std::round(font_pixels * scale), &config, ranges.data());
}

}  // namespace

void apply_theme(float scale) {
  ImGui::GetIO().Fonts->Clear();
  load_font(scale);
  ImGuiStyle& style = ImGui::GetStyle() = ImGuiStyle();
  style.WindowPadding = {10, 8};
  style.FramePadding = {6, 3};
  style.ItemSpacing = {6, 4};
  style.GrabMinSize = 8;
  style.WindowRounding = style.ChildRounding = 5;
  style.WindowBorderSize = style.ChildBorderSize = 0;
  style.FrameRounding = style.GrabRounding = style.PopupRounding = 4;
  style.ScrollbarSize = 10;
  style.ScaleAllSizes(scale);

  const auto paint = [&](ImVec4 colour, std::initializer_list<ImGuiCol> parts) {
    for (const ImGuiCol part : parts) style.Colors[part] = colour;
  };
  paint(theme::text, {ImGuiCol_Text});
  paint(theme::faint_text, {ImGuiCol_TextDisabled});
  paint(theme::panel, {ImGuiCol_WindowBg, ImGuiCol_ScrollbarBg});
  paint({0.125F, 0.135F, 0.175F, 1}, {ImGuiCol_PopupBg, ImGuiCol_MenuBarBg});
  paint({0, 0, 0, 0.45F}, {ImGuiCol_ModalWindowDimBg});
  paint(theme::control, {ImGuiCol_FrameBg, ImGuiCol_Button, ImGuiCol_Header, ImGuiCol_Border,
                         ImGuiCol_Separator, ImGuiCol_ScrollbarGrab});
  paint({0.22F, 0.26F, 0.34F, 1}, {ImGuiCol_FrameBgHovered, ImGuiCol_FrameBgActive,
                                   ImGuiCol_ButtonHovered, ImGuiCol_HeaderHovered});
  paint(faded(theme::accent, 0.55F), {ImGuiCol_SliderGrab, ImGuiCol_ButtonActive,
                                      ImGuiCol_HeaderActive, ImGuiCol_PlotHistogram});
  paint(theme::accent, {ImGuiCol_SliderGrabActive, ImGuiCol_CheckMark});
}

void show_text(std::string_view text, const ImVec4& colour) {
  ImGui::PushStyleColor(ImGuiCol_Text, colour);
  ImGui::TextUnformatted(text.data(), text.data() + text.size());
  ImGui::PopStyleColor();
}

void show_wrapped(std::string_view text, const ImVec4& colour) {
  ImGui::PushTextWrapPos();
  show_text(text, colour);
  ImGui::PopTextWrapPos();
}

void show_heading(std::string_view text) {
  ImGui::Spacing();
  show_text(text, theme::accent);
}

void show_tooltip(std::string_view text) {
  if (!ImGui::IsItemHovered() || ImGui::IsItemActive()) return;
  ImGui::BeginTooltip();
  ImGui::PushTextWrapPos(em(22));
  show_text(typeset(std::string(text)));
  ImGui::PopTextWrapPos();
  ImGui::EndTooltip();
}

void draw_label(std::string_view text, ImVec2 at, ImVec2 anchor, const ImVec4& colour) {
  WindowDrawing().label(text, at, anchor, colour);
}

bool selectable_text(const std::string& text, bool selected) {
  const ImVec2 start = ImGui::GetCursorPos();
  ImGui::PushID(text.c_str());
  const bool clicked = ImGui::Selectable("##row", selected);
  ImGui::PopID();
  ImGui::SetCursorPos(start);
  show_text(text);
  return clicked;
}

bool text_box(const char* id, std::string& text) {
  std::array<char, 4096> buffer{};
  text.copy(buffer.data(), buffer.size() - 1);
  // With EnterReturnsTrue the buffer only changes on Enter, but the callback sees every edit.
  const auto on_edit = [](ImGuiInputTextCallbackData* data) {
    static_cast<std::string*>(data->UserData)->assign(data->Buf, data->BufTextLen);
    return 0;
  };
  return ImGui::InputText(id, buffer.data(), buffer.size(),
                          ImGuiInputTextFlags_AutoSelectAll | ImGuiInputTextFlags_EnterReturnsTrue |
                              ImGuiInputTextFlags_CallbackEdit,
                          on_edit, &text);
}

bool toggle_button(const std::string& label, bool on, float width) {
  ImGui::PushStyleColor(ImGuiCol_Button, on ? faded(theme::accent, 0.4F) : theme::control);
  ImGui::PushStyleColor(ImGuiCol_ButtonHovered, faded(theme::accent, on ? 0.5F : 0.25F));
  const bool clicked = ImGui::Button(label.c_str(), {width, 0});
  ImGui::PopStyleColor(2);
  return clicked;
}

bool icon_button(const char* id, Icon icon, float width, IconStyle style) {
  ImGui::PushStyleColor(ImGuiCol_Button, style.on ? faded(theme::accent, 0.4F)
                                                  : faded(theme::control, style.filled ? 1 : 0));
  const bool clicked = ImGui::Button(id, {width, ImGui::GetFrameHeight()});
  ImGui::PopStyleColor();
  const ImVec2 corner = ImGui::GetItemRectMin();
  const auto at = [&](float x, float y) {
    return ImVec2(corner.x + width / 2 + em(0.32F) * x,
                  corner.y + ImGui::GetFrameHeight() / 2 + em(0.32F) * y);
  };
  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  const ImU32 colour = packed_colour(icon == Icon::reset ? theme::amber : theme::text);
  const auto bar = [&](float x) {
    canvas.AddRectFilled(at(x - 0.28F, -1), at(x + 0.28F, 1), colour);
  };
  const auto arrow = [&](float tail, float tip) {
    canvas.AddTriangleFilled(at(tail, tip > tail ? -1 : 1), at(tip, 0),
                             at(tail, tip > tail ? 1 : -1), colour);
  };
  if (icon == Icon::play) arrow(-0.7F, 1);
  if (icon == Icon::pause)
    for (const float x : {-0.55F, 0.55F}) bar(x);
  if (icon == Icon::first)
    for (const float tail : {0.1F, 1.3F}) arrow(tail, tail - 1.3F);
  if (icon == Icon::previous || icon == Icon::next) {
    const float way = icon == Icon::next ? 1 : -1;
    bar(-0.8F * way);
    arrow(-0.2F * way, 1.1F * way);
  }
  if (icon == Icon::loop || icon == Icon::reset) {
    constexpr float pi = std::numbers::pi_v<float>;
    canvas.PathArcTo(at(0, 0), em(0.3F), -pi / 2, 0.95F * pi);
    canvas.PathStroke(colour, 0, em(0.09F));
    canvas.AddTriangleFilled(at(0.15F, -0.3F), at(-0.75F, -0.95F), at(0.15F, -1.55F), colour);
  }
  return clicked;
}

}  // namespace billow
