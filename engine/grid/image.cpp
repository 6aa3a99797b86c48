#include "grid/image.hpp"

#include <algorithm>
#include <cmath>

namespace billow {

Image side_by_side(std::span<const Image> images) {
  int width = 0;
  for (const Image& image : images) width += image.width;
  Image joined(width, images.front().height);
  int left = 0;
  for (const Image& image : images) {
    for (int y = 0; y < image.height; ++y) {
      std::copy(image.at(0, y), image.at(image.width, y), joined.at(left, y));
    }
    left += image.width;
  }
  return joined;
}

Image over_colour(const Image& image, glm::vec3 colour, glm::ivec2 size) {
  Image result(size.x, size.y);
  for (int i = 0; i < size.x * size.y; ++i) {
    const glm::ivec2 place(i % size.x, i / size.x);
    const glm::ivec2 from = place - (size - glm::ivec2(image.width, image.height)) / 2;
    const bool is_inside =
        from.x >= 0 && from.y >= 0 && from.x < image.width && from.y < image.height;
    const std::uint8_t* pixel = is_inside ? image.at(from.x, from.y) : image.at(0, 0);
    const float alpha = is_inside ? static_cast<float>(pixel[3]) / 255 : 0;
    std::uint8_t* out = result.at(place.x, place.y);
    for (int c = 0; c < 3; ++c)
      out[c] = static_cast<std::uint8_t>(
          std::lrint(std::lerp(255 * colour[c], static_cast<float>(pixel[c]), alpha)));
    out[3] = 255;
  }
  return result;
}

}  // namespace billow
