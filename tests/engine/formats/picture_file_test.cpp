#include "formats/pictures/picture_file.hpp"

#include <gmock/gmock.h>

#include "formats/bytes.hpp"
#include "support/files.hpp"

namespace billow {
namespace {

/// Each pixel is a packet of its own, if it is run-length coded.
std::string tga_of(const Image& image, bool is_run_length_coded, bool starts_at_top,
                   bool runs_left) {
  std::string bytes(12, '\0');
  bytes[2] = is_run_length_coded ? 10 : 2;
  append_number(bytes, static_cast<std::uint16_t>(image.width));
  append_number(bytes, static_cast<std::uint16_t>(image.height));
  bytes += {32, static_cast<char>(8 + (starts_at_top ? 32 : 0) + (runs_left ? 16 : 0))};
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      const std::uint8_t* pixel =
          image.at(runs_left ? image.width - 1 - x : x, starts_at_top ? y : image.height - 1 - y);
      if (is_run_length_coded) append_number<std::uint8_t>(bytes, x % 2 == 0 ? 128 : 0);
      for (const int channel : {2, 1, 0, 3}) append_number(bytes, pixel[channel]);
    }
  }
  return bytes;
}

TEST(PictureFiles, ATgaIsReadFromAnyCornerAndEveryCutIsRefused) {
  Image image(3, 2);
  for (std::size_t i = 0; i < image.rgba.size(); ++i)
    image.rgba[i] = static_cast<std::uint8_t>(10 * i);
  for (unsigned kind = 0; kind < 8; ++kind) {
    const std::string bytes = tga_of(image, (kind & 1U) != 0, (kind & 2U) != 0, (kind & 4U) != 0);
    EXPECT_EQ(decode_picture(bytes).rgba, image.rgba) << kind;
    for (std::size_t size = 0; size < bytes.size(); ++size)
      ASSERT_NE(refusal([&] { decode_picture(bytes.substr(0, size)); }), "no error");
  }
}

}  // namespace
}  // namespace billow
