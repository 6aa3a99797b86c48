#pragma once

#include <string>

#include "figure/drawing.hpp"

namespace billow {

/// Draws into an SVG file, in which text stays text.
class SvgDrawing final : public Drawing {
 public:
  SvgDrawing(glm::ivec2 size, Paint ground, float text_height);

  std::string file() const { return svg_ + "</svg>\n"; }

  void fill_polygon(std::span<const Point> convex, Paint paint) override;
  void polyline(std::span<const Point> points, Paint paint, float width) override;
  void text(std::string_view words, Point at, Paint paint, float anchor) override;
  float text_width(std::string_view words) const override;
  void push_clip(const Rect& area) override;
  void pop_clip() override { svg_ += "</g>\n"; }

 private:
  std::string svg_;
  int clips_ = 0;
};

}  // namespace billow
