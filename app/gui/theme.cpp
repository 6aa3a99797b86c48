#include "gui/theme.hpp"

#include <array>
#include <cmath>

#include "core/embedded.hpp"

namespace billow {

std::span<const EmbeddedFile> embedded_fonts();

namespace {

void load_font(float scale) {
  // Latin, Greek, Cyrillic, punctuation and subscripts, arrows, and mathematical signs.
  static constexpr std::array<ImWchar, 11> ranges{0x20,   0x17F,  0x370,  0x45F,  0x2010, 0x209C,
                                                  0x2190, 0x2193, 0x2200, 0x2265, 0};
  const std::string_view font = embedded_fonts().front().bytes;
  ImFontConfig config;
  config.FontDataOwnedByAtlas = false;
  ImGui::GetIO().Fonts->AddFontFromMemoryTTF(const_cast<char*>(font.data()),
                                             static_cast<int>(font.size()), std::round(16 * scale),
                                             &config, ranges.data());
}

ImVec4 faded(ImVec4 colour, float alpha) { return {colour.x, colour.y, colour.z, alpha}; }

}  // namespace

void apply_theme(float scale) {
  load_font(scale);
  ImGuiStyle& style = ImGui::GetStyle();
  style.WindowPadding = {12, 10};
  style.FramePadding = {8, 3};
  style.ItemSpacing = {8, 5};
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
  paint(theme::well, {ImGuiCol_PopupBg});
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
  show_text(text);
  ImGui::PopTextWrapPos();
  ImGui::EndTooltip();
}

}  // namespace billow
