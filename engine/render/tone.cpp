#include "render/tone.hpp"

#include <array>
#include <cstring>

#include "core/byte.hpp"
#include "core/parallel.hpp"
#include "core/srgb.hpp"
#include "grid/grid.hpp"

namespace billow {
namespace {

/// The curve is straight up to the knee, and from there a hyperbola that reaches 1 at `white`.
constexpr float knee = 0.5F;
constexpr float white = 2;
constexpr float bend = 1 / (1 - knee) - 1 / (white - knee);

/// Pixels go through each stage in runs, whose loops become vector code.
constexpr Index pixels_at_once = 32;

float tone_curve(float light) {
  const float excess = std::min(std::max(light, knee), white) - knee;
  return std::min(std::max(light, 0.0F), knee) + excess / (1 + bend * excess);
}

/// Looks up the byte of sRGB by the root of the light, which spaces the entries about evenly.
class SrgbBytes {
 public:
  SrgbBytes() {
    // An entry is for the middle of the roots that lead to it.
    for (int i = 0; i <= last; ++i)
      bytes_[i] = to_byte(to_srgb(std::pow((static_cast<float>(i) + 0.5F) / last, 2.0F)));
  }
  /// Writes the red, green and blue of `count` pixels, of which both arrays have four components.
  void write(const float* light, Index count, std::uint8_t* out) const {
    std::array<int, 4 * pixels_at_once> entries;
    for (Index i = 0; i < 4 * count; ++i)
      entries[i] = static_cast<int>(std::sqrt(std::min(light[i], 1.0F)) * last);
    for (Index i = 0; i < 4 * count; i += 4) {
      for (int c = 0; c < 3; ++c) out[i + c] = bytes_[entries[i + c]];
    }
  }

 private:
  static constexpr int last = 8191;
  std::array<std::uint8_t, last + 1> bytes_{};
};

void show_pixels(const float* light, Index count, vec3 behind, Alpha alpha, std::uint8_t* out) {
  static const SrgbBytes srgb;
  std::array<float, 4 * pixels_at_once> shown;
  for (Index i = 0; i < 4 * count; ++i) shown[i] = tone_curve(light[i]);
  for (Index i = 0; i < 4 * count; i += 4) {
    if (alpha == Alpha::opaque) {
      for (int c = 0; c < 3; ++c) shown[i + c] += std::max(1 - light[i + 3], 0.0F) * behind[c];
      continue;
    }
    // Straight alpha cannot add light without hiding what is behind, so bright light gets as much
    // alpha as it needs for its colour.
    const float cover =
        std::min(std::max({light[i + 3], shown[i], shown[i + 1], shown[i + 2]}), 1.0F);
    for (int c = 0; c < 3; ++c) shown[i + c] = cover > 0 ? shown[i + c] / cover : behind[c];
    out[i + 3] = to_byte(cover);
  }
  srgb.write(shown.data(), count, out);
}

}  // namespace

vec3 light_shown_as(vec3 colour) {
  const vec3 shown = from_srgb(colour);
  const float excess = std::max({shown.r, shown.g, shown.b, knee}) - knee;
  // More light than this would press all the shading of white smoke into the curve's flat end.
  constexpr float most_gain = 1.7F;
  return shown * std::min((knee + excess / (1 - bend * excess)) / (knee + excess), most_gain);
}

Image tone_mapped(const LinearImage& picture, vec3 background, Alpha alpha) {
  const vec3 behind = from_srgb(background);
  const std::array<std::uint8_t, 4> empty{to_byte(background.r), to_byte(background.g),
                                          to_byte(background.b),
                                          to_byte(alpha == Alpha::opaque ? 1 : 0)};
  Image image(picture.width, picture.height);
  constexpr int rows_per_task = 16;
  parallel_for(picture.height, rows_per_task, [&](int y) {
    std::uint8_t* out = image.at(0, y);
    const auto* light = reinterpret_cast<const float*>(&picture.at(0, y));
    for (Index x = 0, width = picture.width; x < width; x += pixels_at_once) {
      const Index count = std::min(pixels_at_once, width - x);
      int filled = 0;
      for (Index i = 0; i < 4 * count; ++i) filled |= static_cast<int>(light[4 * x + i] != 0);
      for (Index i = 0; i < count; ++i) std::memcpy(out + 4 * (x + i), empty.data(), empty.size());
      if (filled != 0) show_pixels(light + 4 * x, count, behind, alpha, out + 4 * x);
    }
  });
  return image;
}

}  // namespace billow
