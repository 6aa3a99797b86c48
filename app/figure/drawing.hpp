#pragma once

#include <glm/vec2.hpp>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "figure/palette.hpp"

namespace billow {

/// It is in pixels, rightwards and downwards.
using Point = glm::vec2;

struct Rect {
  Point min{0};
  Point max{0};

  float width() const { return max.x - min.x; }
  float height() const { return max.y - min.y; }
  bool holds(Point point) const {
    return point.x >= min.x && point.x < max.x && point.y >= min.y && point.y < max.y;
  }
};

/// Something to draw lines, shapes and text on: the window, a picture or an SVG file. Overlays and
/// plots are written once against it, so a figure has what the window shows.
class Drawing {
 public:
  explicit Drawing(float text_height) : text_height_(text_height) {}
  virtual ~Drawing() = default;
  Drawing(const Drawing&) = delete;
  Drawing& operator=(const Drawing&) = delete;

  /// `count` lines of text, in pixels.
  float em(float count) const { return count * text_height_; }

  virtual void fill_polygon(std::span<const Point> convex, Paint paint) = 0;
  virtual void polyline(std::span<const Point> points, Paint paint, float width) = 0;
  /// `at` is the top of the text. It is at its left for an `anchor` of 0, and its right for 1.
  virtual void text(std::string_view words, Point at, Paint paint, float anchor) = 0;
  virtual float text_width(std::string_view words) const = 0;
  /// Until `pop_clip`, nothing is drawn outside `area`.
  virtual void push_clip(const Rect& area) = 0;
  virtual void pop_clip() = 0;
  /// Its sides lie on whole pixels, so that neighbours leave no gap.
  virtual void fill(const Rect& area, Paint paint);

  void line(Point from, Point to, Paint paint, float width);
  void outline(const Rect& area, Paint paint, float width);
  void disc(Point centre, float radius, Paint paint);
  /// Draws text on a dark plate. The point `anchor` of the plate, from 0 to 1, is placed at `at`.
  /// Text that is wider than `room` takes more lines.
  void label(std::string_view words, Point at, Point anchor, Paint paint = theme::text,
             float room = 1e9F);

 private:
  std::vector<std::string> lines_of(std::string_view words, float room) const;

  float text_height_;
};

}  // namespace billow
