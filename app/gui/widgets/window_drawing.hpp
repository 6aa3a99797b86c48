#pragma once

#include <imgui.h>

#include "figure/drawing.hpp"

namespace billow {

/// Draws into the ImGui window that is current when it is made.
class WindowDrawing final : public Drawing {
 public:
  WindowDrawing() : Drawing(ImGui::GetFontSize()), list_(*ImGui::GetWindowDrawList()) {}

  void fill_polygon(std::span<const Point> convex, Paint paint) override;
  void polyline(std::span<const Point> points, Paint paint, float width) override;
  void text(std::string_view words, Point at, Paint paint, float anchor) override;
  float text_width(std::string_view words) const override;
  void push_clip(const Rect& area) override;
  void pop_clip() override { list_.PopClipRect(); }
  void fill(const Rect& area, Paint paint) override;

 private:
  ImDrawList& list_;
};

}  // namespace billow
