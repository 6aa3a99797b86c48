#include "grid/resize.hpp"

#include <new>

// stb replaced its resizer in 2023. Debian 12 has only the first, and others only the second.
#define STB_IMAGE_RESIZE_IMPLEMENTATION
#define STB_IMAGE_RESIZE_STATIC
#if __has_include(<stb_image_resize2.h>)
#include <stb_image_resize2.h>
#define BILLOW_HAS_STB_RESIZE2
#else
#include <stb_image_resize.h>
#endif

namespace billow {

Image resized_image(const Image& image, int width, int height) {
  if (width == image.width && height == image.height) return image;
  Image result(width, height);
#ifdef BILLOW_HAS_STB_RESIZE2
  const bool is_done =
      stbir_resize(image.rgba.data(), image.width, image.height, 0, result.rgba.data(), width,
                   height, 0, STBIR_RGBA, STBIR_TYPE_UINT8, STBIR_EDGE_CLAMP,
                   STBIR_FILTER_CATMULLROM) != nullptr;
#else
  constexpr int channels = 4;
  constexpr int alpha_channel = 3;
  const bool is_done = stbir_resize_uint8_generic(
                           image.rgba.data(), image.width, image.height, 0, result.rgba.data(),
                           width, height, 0, channels, alpha_channel, 0, STBIR_EDGE_CLAMP,
                           STBIR_FILTER_CATMULLROM, STBIR_COLORSPACE_LINEAR, nullptr) != 0;
#endif
  if (!is_done) throw std::bad_alloc();
  return result;
}

Field resized(const Field& plane, const Grid& grid) {
  if (plane.grid() == grid) return plane.clone();
  Field result(grid);
  const ivec3 from = plane.grid().size();
  const ivec3 to = grid.size();
  const auto pitch = [](const Field& of) {
    return static_cast<int>(of.grid().strides()[1] * sizeof(float));
  };
#ifdef BILLOW_HAS_STB_RESIZE2
  const bool is_done =
      stbir_resize_float_linear(plane.data(), from.x, from.y, pitch(plane), result.data(), to.x,
                                to.y, pitch(result), STBIR_1CHANNEL) != nullptr;
#else
  const bool is_done = stbir_resize_float(plane.data(), from.x, from.y, pitch(plane), result.data(),
                                          to.x, to.y, pitch(result), 1) != 0;
#endif
  if (!is_done) throw std::bad_alloc();
  return result;
}

}  // namespace billow
