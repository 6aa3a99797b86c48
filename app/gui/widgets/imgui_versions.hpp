#pragma once

#include <imgui.h>

#include <cstdint>

#include "gl/objects.hpp"

// The drawing calls that differ between versions of Dear ImGui. Those for keys are in input.cpp.

namespace billow {

enum class Padding : std::uint8_t { none, inside };

/// `ImGui::BeginChild`, with no border.
bool begin_child(const char* name, ImVec2 size, ImGuiWindowFlags flags,
                 Padding padding = Padding::none);

/// Draws the part `from` to `to` of a canvas into the current window, with the canvas's own filter.
void draw_canvas(const Canvas& canvas, ImVec2 min, ImVec2 max, ImVec2 from = {0, 0},
                 ImVec2 to = {1, 1});

}  // namespace billow
