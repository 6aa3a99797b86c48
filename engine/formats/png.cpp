#include "formats/png.hpp"

#include <stb_image_write.h>

#include <algorithm>
#include <string>

#include "formats/files.hpp"

namespace billow {

std::string encode_png(const Image& image, Alpha alpha) {
  const int channels = alpha == Alpha::straight ? 4 : 3;
  std::vector<std::uint8_t> pixels(image.rgba.size() / 4 * channels);
  for (std::size_t i = 0; i < image.rgba.size() / 4; ++i) {
    std::copy_n(&image.rgba[4 * i], channels, &pixels[channels * i]);
  }
  std::string bytes;
  const auto append = [](void* to, void* data, int size) {
    static_cast<std::string*>(to)->append(static_cast<const char*>(data), size);
  };
  if (stbi_write_png_to_func(append, &bytes, image.width, image.height, channels, pixels.data(),
                             0) == 0) {
    throw std::runtime_error("cannot encode a PNG");
  }
  return bytes;
}

void write_png(const std::filesystem::path& path, const Image& image, Alpha alpha) {
  write_file(path, encode_png(image, alpha));
}

}  // namespace billow
