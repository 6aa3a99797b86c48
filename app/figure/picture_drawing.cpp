#include "figure/picture_drawing.hpp"

#include <glm/geometric.hpp>

#include "core/byte.hpp"
#include "core/function_ref.hpp"
#include "grid/box.hpp"

namespace billow {
namespace {

void for_each_pixel(const Rect& area, FunctionRef<void(glm::ivec2)> visit) {
  for_each_cell({ivec3(area.min, 0), ivec3(area.max, 1)}, [&](ivec3 pixel) { visit(pixel); });
}

}  // namespace

PictureDrawing::PictureDrawing(glm::ivec2 size, Paint ground, float text_height)
    : Drawing(text_height),
      picture_(over_colour(Image(1, 1), ground, size)),
      clips_{{Point(0), Point(size)}} {}

Rect PictureDrawing::clipped(const Rect& area) const {
  const auto [min, max] = clips_.back();
  return {glm::clamp(glm::round(area.min), min, max), glm::clamp(glm::round(area.max), min, max)};
}

std::vector<Point> PictureDrawing::clipped(std::span<const Point> convex) const {
  std::vector<Point> kept(convex.begin(), convex.end());
  for (int side = 0; side < 4; ++side) {
    const auto inside = [&, axis = side / 2](Point p) {
      return side % 2 == 0 ? p[axis] - clips_.back().min[axis] : clips_.back().max[axis] - p[axis];
    };
    const std::vector<Point> corners = std::exchange(kept, {});
    for (std::size_t i = 0; i < corners.size(); ++i) {
      const Point a = corners[i];
      const Point b = corners[(i + 1) % corners.size()];
      if (inside(a) >= 0) kept.push_back(a);
      if (inside(a) * inside(b) < 0)
        kept.push_back(glm::mix(a, b, inside(a) / (inside(a) - inside(b))));
    }
  }
  return kept;
}

void PictureDrawing::push_clip(const Rect& area) { clips_.push_back(clipped(area)); }

void PictureDrawing::blend(const Coverage& cover, Paint paint) {
  for_each_pixel(clipped(Rect{cover.corner, cover.corner + cover.size}), [&](glm::ivec2 pixel) {
    const glm::ivec2 own = pixel - cover.corner;
    const float share =
        paint.w * static_cast<float>(cover.values[own.y * cover.size.x + own.x]) / 255;
    std::uint8_t* bytes = picture_.at(pixel.x, pixel.y);
    for (int c = 0; c < 3 && share > 0; ++c)
      bytes[c] = to_byte(std::lerp(static_cast<float>(bytes[c]) / 255, paint[c], share));
  });
}

void PictureDrawing::paste(const Image& image, const Rect& area) {
  const glm::ivec2 size(image.width, image.height);
  for_each_pixel(clipped(area), [&](glm::ivec2 pixel) {
    const Point share = (Point(pixel) + 0.5F - area.min) / (area.max - area.min);
    const glm::ivec2 from = glm::clamp(glm::ivec2(share * Point(size)), glm::ivec2(0), size - 1);
    std::copy_n(image.at(from.x, from.y), 3, picture_.at(pixel.x, pixel.y));
  });
}

void PictureDrawing::fill_polygon(std::span<const Point> convex, Paint paint) {
  blend(cover_polygons(std::array{clipped(convex)}), paint);
}

void PictureDrawing::polyline(std::span<const Point> points, Paint paint, float width) {
  std::vector<std::vector<Point>> strokes;
  for (std::size_t i = 1; i < points.size(); ++i) {
    const Point a = points[i - 1];
    const Point b = points[i];
    if (a == b) continue;
    const Point along = glm::normalize(b - a) * width / 2.0F;
    const Point aside(-along.y, along.x);
    // Each stroke reaches a little into the last, which closes their joint.
    const Point start = i > 1 ? a - along / 2.0F : a;
    strokes.push_back(clipped(std::array{start + aside, b + aside, b - aside, start - aside}));
  }
  blend(cover_polygons(strokes), paint);
}

void PictureDrawing::text(std::string_view words, Point at, Paint paint, float anchor) {
  at.x -= anchor * text_width(words);
  for (const Coverage& letter : cover_text(words, at, em(1))) blend(letter, paint);
}

}  // namespace billow
