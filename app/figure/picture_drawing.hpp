#pragma once

#include "figure/coverage.hpp"
#include "grid/image.hpp"

namespace billow {

/// Draws on an opaque picture in memory.
class PictureDrawing final : public Drawing {
 public:
  PictureDrawing(glm::ivec2 size, Paint ground, float text_height);

  const Image& picture() const { return picture_; }
  /// Stretches `image` over `area`, without filtering.
  void paste(const Image& image, const Rect& area);

  void fill_polygon(std::span<const Point> convex, Paint paint) override;
  void polyline(std::span<const Point> points, Paint paint, float width) override;
  void text(std::string_view words, Point at, Paint paint, float anchor) override;
  float text_width(std::string_view words) const override { return width_of_text(words, em(1)); }
  void push_clip(const Rect& area) override;
  void pop_clip() override { clips_.pop_back(); }

 private:
  Rect clipped(const Rect& area) const;
  std::vector<Point> clipped(std::span<const Point> convex) const;
  void blend(const Coverage& cover, Paint paint);

  Image picture_;
  std::vector<Rect> clips_;  ///< The last counts. Each lies on whole pixels.
};

}  // namespace billow
