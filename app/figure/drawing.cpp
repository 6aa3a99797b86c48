#include "figure/drawing.hpp"

#include <algorithm>
#include <glm/common.hpp>
#include <numbers>
#include <tuple>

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

/// Breaks text at its commas, or else at its spaces, and cuts a word short that is still too wide.
std::vector<std::string> Drawing::lines_of(std::string_view words, float room) const {
  std::vector<std::string> lines;
  while (!words.empty()) {
    std::size_t end = words.size();
    std::size_t next = end;
    for (const std::string_view gap : {", ", " "}) {
      for (std::size_t at = words.size(); text_width(words.substr(0, end)) > room;) {
        at = at > 1 ? words.rfind(gap, at - 1) : std::string_view::npos;
        if (at == std::string_view::npos) break;
        std::tie(end, next) = std::pair(at, at + gap.size());
      }
    }
    std::string& line = lines.emplace_back(words.substr(0, end));
    while (end > 1 && text_width(line) > room) line = shortened(words, --end);
    words.remove_prefix(next);
  }
  return lines;
}

void Drawing::label(std::string_view words, Point at, Point anchor, Paint paint, float room) {
  const std::vector<std::string> lines = lines_of(words, room - em(0.7F));
  float top = at.y - anchor.y * em(1.3F) * static_cast<float>(lines.size());
  for (const std::string& line : lines) {
    const Point size(text_width(line) + em(0.7F), em(1.3F));
    const Point corner = glm::floor(Point(at.x - anchor.x * size.x, top));
    fill({corner, corner + size}, faded(theme::canvas, 0.75F));
    text(line, corner + Point(em(0.35F), em(0.13F)), paint, 0);
    top += size.y;
  }
}

}  // namespace billow
