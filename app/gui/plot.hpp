#pragma once

#include <imgui.h>

#include <span>
#include <string_view>
#include <vector>

namespace billow {

struct Curve {
  std::string_view name;
  ImVec4 colour;
  std::vector<ImVec2> points;  ///< In rising order of x.
};

/// Lines over labelled axes from 0 to `x_max` and from 0 to fit, filling the space that is left.
/// Under the mouse it shows each curve's value.
void draw_plot(std::string_view title, std::string_view x_name, float x_max,
               std::span<const Curve> curves);

}  // namespace billow
