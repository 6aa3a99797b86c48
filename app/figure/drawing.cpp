#include "figure/drawing.hpp"

#include <algorithm>
#include <glm/common.hpp>
#include <numbers>
#include <vector>

#include "formats/text.hpp"

namespace billow {

void Drawing::fill(const Rect& area, Paint paint) {
  const Point a = glm::round(area.min);
  const Point b = glm::round(area.max);
  fill_polygon(std::array{a, Point(b.x, a.y), b, Point(a.x, b.y)}, paint);
}

void Drawing::line(Point from, Point to, Paint paint, float width) {
  polyline(std::array{from, to}, paint, width);
}

void Drawing::outline(const Rect& area, Paint paint, float width) {
  const Point a = glm::floor(area.min) + 0.5F;
  const Point b = glm::floor(area.max) + 0.5F;
  polyline(std::array{a, Point(b.x, a.y), b, Point(a.x, b.y), a}, paint, width);
}

void Drawing::disc(Point centre, float radius, Paint paint) {
  const int corners = std::clamp(static_cast<int>(2 * radius), 12, 96);
  std::vector<Point> rim;
  for (int i = 0; i < corners; ++i) {
    const float angle =
        2 * std::numbers::pi_v<float> * static_cast<float>(i) / static_cast<float>(corners);
    rim.push_back(centre + radius * Point(std::cos(angle), std::sin(angle)));
  }
  fill_polygon(rim, paint);
}

void Drawing::label(std::string_view words, Point at, Point anchor, Paint paint, float room) {
  if (words.empty()) return;
  const std::size_t comma = words.rfind(", ");
  if (comma != std::string_view::npos && text_width(words) + em(0.7F) > room) {
    // The part that lies at the anchor is one line, and the rest goes on beside it.
    const bool goes_down = anchor.y == 0;
    const std::size_t split = goes_down ? words.find(", ") : comma;
    const Point next(0, em(goes_down ? 1.3F : -1.3F));
    label(words.substr(0, split), goes_down ? at : at + next, anchor, paint, room);
    label(words.substr(split + 2), goes_down ? at + next : at, anchor, paint, room);
    return;
  }
  std::string shown(words);
  for (std::size_t length = words.size(); length > 1 && text_width(shown) + em(0.7F) > room;)
    shown = shortened(words, --length);
  const Point size(text_width(shown) + em(0.7F), em(1.3F));
  const Point corner = glm::floor(at - anchor * size);
  fill({corner, corner + size}, faded(theme::canvas, 0.75F));
  text(shown, corner + Point(em(0.35F), em(0.13F)), paint, 0);
}

}  // namespace billow
