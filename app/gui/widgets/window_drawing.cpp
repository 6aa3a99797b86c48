#include "gui/widgets/window_drawing.hpp"

#include <glm/common.hpp>

#include "gui/widgets/theme.hpp"

namespace billow {

void WindowDrawing::fill_polygon(std::span<const Point> convex, Paint paint) {
  for (const Point point : convex) list_.PathLineTo(point);
  list_.PathFillConvex(packed_colour(paint, paint.w));
}

void WindowDrawing::polyline(std::span<const Point> points, Paint paint, float width) {
  const bool is_closed = points.size() > 2 && points.front() == points.back();
  for (const Point point : points.subspan(is_closed ? 1 : 0)) list_.PathLineTo(point);
  list_.PathStroke(packed_colour(paint, paint.w), is_closed ? ImDrawFlags_Closed : 0,
                   std::max(width, 1.0F));
}

void WindowDrawing::text(std::string_view words, Point at, Paint paint, float anchor) {
  if (words.empty()) return;
  list_.AddText({at.x - anchor * text_width(words), at.y}, packed_colour(paint, paint.w),
                words.data(), words.data() + words.size());
}

float WindowDrawing::text_width(std::string_view words) const { return billow::text_width(words); }

void WindowDrawing::push_clip(const Rect& area) {
  list_.PushClipRect(area.min, area.max, /*intersect_with_current_clip_rect=*/true);
}

void WindowDrawing::fill(const Rect& area, Paint paint) {
  list_.AddRectFilled(glm::round(area.min), glm::round(area.max), packed_colour(paint, paint.w));
}

}  // namespace billow
