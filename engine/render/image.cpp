#include "render/image.hpp"

#include <algorithm>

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

}  // namespace billow
