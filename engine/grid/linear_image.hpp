#pragma once

#include <glm/vec4.hpp>

#include "grid/image.hpp"

namespace billow {

/// Linear light with premultiplied alpha, top row first. A flame has colour but no alpha.
struct LinearImage {
  int width = 0;
  int height = 0;
  std::vector<glm::vec4> pixels;

  LinearImage() = default;
  LinearImage(int columns, int rows) : width(columns), height(rows), pixels(offset(0, rows)) {}

  glm::vec4& at(int x, int y) { return pixels[offset(x, y)]; }
  const glm::vec4& at(int x, int y) const { return pixels[offset(x, y)]; }

 private:
  std::size_t offset(int x, int y) const { return static_cast<std::size_t>(width) * y + x; }
};

LinearImage to_linear(const Image& image);
/// Enlarges with Catmull-Rom splines.
LinearImage enlarged(const LinearImage& image, glm::ivec2 size);
/// Joins images of equal height from left to right.
LinearImage side_by_side(std::span<const LinearImage> images);

}  // namespace billow
