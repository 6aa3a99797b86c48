#include "io/picture_file.hpp"

#include <fmt/core.h>
#include <stb_image.h>

#include <memory>

#include "core/error.hpp"
#include "io/files.hpp"

namespace billow {

Image read_picture(const std::filesystem::path& path) {
  constexpr std::size_t largest_file = 256 << 20;
  constexpr int longest_side = 16384;
  constexpr double most_pixels = 4e7;
  const std::string bytes = read_file(path, largest_file);
  return concerning(path.string(), [&] {
    if (bytes.empty()) throw InputError("it is empty");
    if (!bytes.starts_with("\x89PNG") && !bytes.starts_with("\xFF\xD8"))
      throw InputError("it is not a PNG or JPEG picture");
    const auto* data = reinterpret_cast<const stbi_uc*>(bytes.data());
    const auto size = static_cast<int>(bytes.size());
    int width = 0;
    int height = 0;
    const bool has_header = stbi_info_from_memory(data, size, &width, &height, nullptr) != 0;
    if (!has_header || std::max(width, height) > longest_side ||
        static_cast<double>(width) * height > most_pixels) {
      throw InputError(fmt::format("it is {}; the limits are {} a side and 40 million in all",
                                   has_header ? fmt::format("{}×{} pixels", width, height)
                                              : "damaged, or has too many pixels",
                                   longest_side));
    }
    const std::unique_ptr<stbi_uc, decltype(&stbi_image_free)> pixels(
        stbi_load_from_memory(data, size, &width, &height, nullptr, 4), &stbi_image_free);
    if (!pixels) throw InputError("it is truncated or damaged");
    Image image(width, height);
    std::copy_n(pixels.get(), image.rgba.size(), image.rgba.begin());
    return image;
  });
}

}  // namespace billow
