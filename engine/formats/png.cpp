#include "formats/png.hpp"

#include <libdeflate.h>

#include <cstdlib>
#include <cstring>
#include <memory>
#include <string>

#include "formats/files.hpp"

namespace billow {
namespace {

/// Returns memory from `malloc`, as stb_image_write expects, or null.
unsigned char* deflate_quickly(const unsigned char* data, int size, int* packed_size,
                               int /*quality*/) {
  const std::unique_ptr<libdeflate_compressor, void (*)(libdeflate_compressor*)> compressor(
      libdeflate_alloc_compressor(1), libdeflate_free_compressor);
  if (!compressor) return nullptr;
  const std::size_t room = libdeflate_zlib_compress_bound(compressor.get(), size);
  auto* packed = static_cast<unsigned char*>(std::malloc(room));
  if (packed != nullptr)
    *packed_size =
        static_cast<int>(libdeflate_zlib_compress(compressor.get(), data, size, packed, room));
  return packed;
}

}  // namespace
}  // namespace billow

// The library is compiled here, since its packaged build has a slow deflate of its own.
#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STB_IMAGE_WRITE_STATIC
#define STBI_WRITE_NO_STDIO
#define STBIW_ZLIB_COMPRESS billow::deflate_quickly
#define STBIW_CRC32(data, size) libdeflate_crc32(0, data, size)
#include <stb_image_write.h>

namespace billow {

std::string encode_png(const Image& image, Alpha alpha) {
  // Trying all five filters on each row takes longer than the deflate, and gains little on smoke.
  constexpr int from_the_row_above = 2;
  [[maybe_unused]] static const int chosen = stbi_write_force_png_filter = from_the_row_above;

  const int channels = alpha == Alpha::straight ? 4 : 3;
  std::vector<std::uint8_t> pixels = image.rgba;
  if (channels == 3) {
    const std::uint8_t* in = image.rgba.data();
    std::uint8_t* out = pixels.data();
    for (std::size_t i = 0, count = pixels.size() / 4; i < count; ++i)
      std::memcpy(out + 3 * i, in + 4 * i, 4);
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
