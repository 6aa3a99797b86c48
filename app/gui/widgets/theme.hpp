#pragma once

#include <imgui.h>

#include <cstdint>
#include <string>
#include <string_view>

#include "figure/palette.hpp"

// The window's style, and small widgets in it.

namespace billow {

/// Replaces the style and the font. The font's texture must then be made again.
void apply_theme(float scale);

/// `count` lines of text, in pixels. All layout is in this unit, so it follows the UI scale.
inline float em(float count) { return count * ImGui::GetFontSize(); }
/// Packs a colour for ImGui's draw lists.
inline ImU32 packed_colour(ImVec4 colour, float alpha = 1) {
  return ImGui::ColorConvertFloat4ToU32({colour.x, colour.y, colour.z, alpha});
}
inline float text_width(std::string_view text) {
  return text.empty() ? 0 : ImGui::CalcTextSize(text.data(), text.data() + text.size()).x;
}

/// Shows text as it is: ImGui's own functions would read it as a format string.
void show_text(std::string_view text, const ImVec4& colour = theme::text);
void show_wrapped(std::string_view text, const ImVec4& colour = theme::text);
void show_heading(std::string_view text);
/// Shows a tooltip while the mouse is over the last item.
void show_tooltip(std::string_view text);
/// Draws text on a dark plate. The point `anchor` of the plate, from 0 to 1, is placed at `at`.
void draw_label(std::string_view text, ImVec2 at, ImVec2 anchor,
                const ImVec4& colour = theme::text);

/// A selectable row that shows `text` literally; ImGui would hide whatever follows "##".
bool selectable_text(const std::string& text, bool selected);
/// Returns whether Enter was pressed.
bool text_box(const char* id, std::string& text);
bool toggle_button(const std::string& label, bool on, float width = 0);

enum class Icon : std::uint8_t { play, pause, first, previous, next, loop, reset };
struct IconStyle {
  bool filled = true;  ///< Whether the button has a background.
  bool on = false;     ///< Whether it is highlighted as an active toggle.
};
bool icon_button(const char* id, Icon icon, float width, IconStyle style = {});

}  // namespace billow
