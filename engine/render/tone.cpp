#include "render/tone.hpp"

#include <array>
#include <glm/exponential.hpp>

#include "core/byte.hpp"
#include "core/parallel.hpp"
#include "core/srgb.hpp"

namespace billow {
namespace {

/// The curve is straight up to the knee, and from there a hyperbola that reaches 1 at `white`.
constexpr float knee = 0.5F;
constexpr float white = 2;
constexpr float bend = 1 / (1 - knee) - 1 / (white - knee);

vec3 tone_curve(vec3 light) {
  const vec3 excess = glm::clamp(light, knee, white) - knee;
  return glm::clamp(light, 0.0F, knee) + excess / (1.0F + bend * excess);
}

/// Looks up the byte of sRGB by the root of the light, which spaces the entries about evenly.
class SrgbBytes {
 public:
  SrgbBytes() {
    for (int i = 0; i <= last; ++i)
      bytes_[i] = to_byte(to_srgb(std::pow(static_cast<float>(i) / last, 2.0F)));
  }
  void write(vec3 light, std::uint8_t* out) const {
    const ivec3 entries(glm::sqrt(glm::min(light, 1.0F)) * float{last} + 0.5F);
    for (int c = 0; c < 3; ++c) out[c] = bytes_[entries[c]];
  }

 private:
  static constexpr int last = 8191;
  std::array<std::uint8_t, last + 1> bytes_{};
};

}  // namespace

vec3 light_shown_as(vec3 colour) {
  const vec3 shown = from_srgb(colour);
  const float excess = std::max({shown.r, shown.g, shown.b, knee}) - knee;
  // More light than this would press all the shading of white smoke into the curve's flat end.
  constexpr float most_gain = 1.7F;
  return shown * std::min((knee + excess / (1 - bend * excess)) / (knee + excess), most_gain);
}

Image tone_mapped(const LinearImage& picture, vec3 background, Alpha alpha) {
  static const SrgbBytes srgb;
  const vec3 behind = from_srgb(background);
  const std::array<std::uint8_t, 4> empty{to_byte(background.r), to_byte(background.g),
                                          to_byte(background.b),
                                          to_byte(alpha == Alpha::opaque ? 1 : 0)};
  Image image(picture.width, picture.height);
  constexpr int rows_per_task = 16;
  parallel_for(picture.height, rows_per_task, [&](int y) {
    for (int x = 0; x < picture.width; ++x) {
      const glm::vec4 pixel = picture.at(x, y);
      std::uint8_t* out = image.at(x, y);
      std::ranges::copy(empty, out);
      if (pixel == glm::vec4(0)) continue;
      if (alpha == Alpha::opaque) {
        srgb.write(tone_curve(vec3(pixel)) + (1 - pixel.a) * behind, out);
        continue;
      }
      // Straight alpha cannot add light without hiding what is behind, so bright light gets as much
      // alpha as it needs for its colour.
      const vec3 shown = tone_curve(vec3(pixel));
      const float cover = std::min(std::max({pixel.a, shown.r, shown.g, shown.b}), 1.0F);
      srgb.write(shown / (cover + 1e-30F), out);
      out[3] = to_byte(cover);
    }
  });
  return image;
}

}  // namespace billow
