#include "formats/pictures/picture_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <memory>

#include "core/error.hpp"
#include "formats/files.hpp"

#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_STATIC
#define STBI_NO_STDIO
#define STBI_ONLY_JPEG
#define STBI_ONLY_PNG
#define STBI_ONLY_TGA
#include <stb_image.h>

namespace billow {

namespace {

/// The Exif orientation of a JPEG, from 1 to 8. Cameras store it instead of turning their pixels.
int orientation_of(std::string_view jpeg) {
  constexpr std::string_view mark("Exif\0\0", 6);
  constexpr unsigned orientation_tag = 0x112;
  constexpr std::size_t searched_bytes = 1024;
  constexpr std::size_t entry_size = 12;
  const std::size_t start = jpeg.substr(0, searched_bytes).find(mark);
  if (!jpeg.starts_with("\xFF\xD8") || start == std::string_view::npos) return 1;
  const std::string_view tiff = jpeg.substr(start + mark.size());
  const auto number = [&](std::size_t at, std::size_t length) {  // It reads 0 past the end.
    std::size_t value = 0;
    for (std::size_t i = 0; i < length && at + length <= tiff.size(); ++i)
      value =
          value << 8U | static_cast<std::uint8_t>(tiff[at + (tiff[0] == 'M' ? i : length - 1 - i)]);
    return value;
  };
  const std::size_t directory = number(4, 4);
  for (std::size_t i = 0; i < number(directory, 2); ++i) {
    const std::size_t entry = directory + 2 + entry_size * i;
    if (number(entry, 2) == orientation_tag)
      return std::clamp(static_cast<int>(number(entry + 8, 2)), 1, 8);
  }
  return 1;
}

/// A TGA has no signature, and is known by its header.
class TgaHeader {
 public:
  explicit TgaHeader(std::string_view bytes) : bytes_(bytes) {}

  bool is_plausible() const {
    const std::size_t kind = byte(2) & ~run_length_bit;
    return byte(1) == (kind == 1 ? 1 : 0) && kind >= 1 && kind <= 3 && pixels() > 0 &&
           byte(16) >= 8 && byte(16) <= 32;
  }

  /// stb gives zeros for the pixels that a file lacks.
  bool is_whole() const {
    constexpr std::size_t header_size = 18;
    constexpr std::size_t repeats = 128;
    const std::size_t pixel_size = (byte(16) + 7) / 8;
    std::size_t end = header_size + byte(0) + byte(1) * pair(5) * ((byte(7) + 7) / 8);
    if ((byte(2) & run_length_bit) == 0) return end + pixels() * pixel_size <= bytes_.size();
    for (std::size_t done = 0; done < pixels() && end <= bytes_.size();) {
      const std::size_t count = byte(end) % repeats + 1;
      end += 1 + pixel_size * (byte(end) >= repeats ? 1 : count);
      done += count;
    }
    return end <= bytes_.size();
  }

  /// stb heeds whether the rows start at the top, but not whether they run to the left.
  int orientation() const { return (byte(17) & 16U) != 0 ? 2 : 1; }

 private:
  static constexpr std::size_t run_length_bit = 8;

  std::size_t byte(std::size_t at) const {
    return at < bytes_.size() ? static_cast<std::uint8_t>(bytes_[at]) : 0;
  }
  std::size_t pair(std::size_t at) const { return byte(at) + 256 * byte(at + 1); }
  std::size_t pixels() const { return pair(12) * pair(14); }

  std::string_view bytes_;
};

Image upright(const std::uint8_t* pixels, int width, int height, int orientation) {
  const bool is_transposed = orientation > 4;
  const bool flips_x = orientation == 2 || orientation == 3 || orientation >= 7;
  const bool flips_y = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
  Image image(is_transposed ? height : width, is_transposed ? width : height);
  for (int row = 0; row < height; ++row) {
    for (int column = 0; column < width; ++column, pixels += 4) {
      const int x = flips_x ? width - 1 - column : column;
      const int y = flips_y ? height - 1 - row : row;
      std::copy_n(pixels, 4, is_transposed ? image.at(y, x) : image.at(x, y));
    }
  }
  return image;
}

}  // namespace

Image decode_picture(std::string_view bytes) {
  constexpr int longest_side = 16384;
  constexpr double most_pixels = 4e7;

  if (bytes.empty()) throw InputError("it is empty");
  const TgaHeader tga(bytes);
  if (!bytes.starts_with("\x89PNG") && !bytes.starts_with("\xFF\xD8") && !tga.is_plausible())
    throw InputError("it is not a PNG, JPEG or TGA picture; a video is given as a folder of those");
  if (tga.is_plausible() && !tga.is_whole()) throw InputError("it is truncated or damaged");
  const auto* data = reinterpret_cast<const stbi_uc*>(bytes.data());
  const auto size = static_cast<int>(bytes.size());
  int width = 0;
  int height = 0;
  const bool has_header = stbi_info_from_memory(data, size, &width, &height, nullptr) != 0;
  if (!has_header || std::max(width, height) > longest_side ||
      static_cast<double>(width) * height > most_pixels) {
    throw InputError(fmt::format(
        "it is {}; the limits are {} a side and 40 million in all",
        has_header ? fmt::format("{}×{} pixels", width, height) : "damaged, or has too many pixels",
        longest_side));
  }
  const std::unique_ptr<stbi_uc, decltype(&stbi_image_free)> pixels(
      stbi_load_from_memory(data, size, &width, &height, nullptr, 4), &stbi_image_free);
  if (!pixels) throw InputError("it is truncated or damaged");
  return upright(pixels.get(), width, height,
                 tga.is_plausible() ? tga.orientation() : orientation_of(bytes));
}

Image read_picture(const std::filesystem::path& path) {
  constexpr std::size_t largest_file = 256 << 20;
  const std::string bytes = read_file(path, largest_file);
  return with_error_context(path.string(), [&] { return decode_picture(bytes); });
}

}  // namespace billow
