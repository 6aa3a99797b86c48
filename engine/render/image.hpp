#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace billow {

/// 8-bit sRGB with straight alpha, top row first.
struct Image {
  int width = 0;
  int height = 0;
  std::vector<std::uint8_t> rgba;

  Image() = default;
  Image(int columns, int rows) : width(columns), height(rows), rgba(offset(0, rows)) {}

  std::uint8_t* at(int x, int y) { return rgba.data() + offset(x, y); }
  const std::uint8_t* at(int x, int y) const { return rgba.data() + offset(x, y); }

 private:
  std::ptrdiff_t offset(int x, int y) const { return (std::ptrdiff_t{y} * width + x) * 4; }
};

/// Images of one height, from left to right.
Image side_by_side(std::span<const Image> images);

}  // namespace billow
