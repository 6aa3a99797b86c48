#pragma once

#include <cstdint>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <span>
#include <vector>

namespace billow {

/// Whether a picture is drawn or written with its transparency.
enum class Alpha : std::uint8_t { opaque, straight };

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

/// Joins images of equal height from left to right.
Image side_by_side(std::span<const Image> images);

/// Composites `image` over the centre of an opaque background of `size`, which must be no smaller.
/// `colour` is from 0 to 1.
Image over_colour(const Image& image, glm::vec3 colour, glm::ivec2 size);

}  // namespace billow
