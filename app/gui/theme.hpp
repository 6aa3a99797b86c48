#pragma once

#include <imgui.h>

#include <string_view>

namespace billow {

namespace theme {
inline const ImVec4 panel(0.10F, 0.11F, 0.14F, 1);
inline const ImVec4 well(0.065F, 0.075F, 0.10F, 1);
inline const ImVec4 control(0.17F, 0.19F, 0.24F, 1);
inline const ImVec4 text(0.88F, 0.90F, 0.93F, 1);
inline const ImVec4 faint_text(0.56F, 0.60F, 0.68F, 1);
inline const ImVec4 accent(0.36F, 0.62F, 0.95F, 1);
inline const ImVec4 warning(1.0F, 0.55F, 0.45F, 1);
}  // namespace theme

void apply_theme(float scale);

/// `count` lines of text, in pixels. All layout is in this unit, so it follows the UI scale.
inline float em(float count) { return count * ImGui::GetFontSize(); }

/// Shows text as it is: ImGui's own functions would read it as a format string.
void show_text(std::string_view text, const ImVec4& colour = theme::text);
void show_wrapped(std::string_view text, const ImVec4& colour = theme::text);
void show_heading(std::string_view text);
/// For the last item, while the mouse is over it.
void show_tooltip(std::string_view text);

}  // namespace billow
