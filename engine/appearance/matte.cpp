#include "appearance/matte.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <glm/glm.hpp>

#include "core/byte.hpp"
#include "grid/box.hpp"

namespace billow {
namespace {

/// A pixel that differs from the background by this much is fully opaque.
constexpr float solid_difference = 0.35F;
/// A colour within this distance of black or white counts as that colour.
constexpr float black_white_tolerance = 0.15F;

vec3 colour_at(const std::uint8_t* pixel) { return vec3(pixel[0], pixel[1], pixel[2]) / 255.0F; }

float difference_of(vec3 a, vec3 b) {
  const vec3 apart = glm::abs(a - b);
  return std::max({apart.x, apart.y, apart.z});
}

/// Returns the median colour of the border, if most of the border matches it and something in the
/// image stands out from it. Otherwise the background is taken to be black.
vec3 background_of(const Image& image) {
  std::vector<vec3> border;
  for (int y = 0; y < image.height; ++y) {
    const bool is_whole_row = y == 0 || y == image.height - 1;
    for (int x = 0; x < image.width; x += is_whole_row ? 1 : std::max(image.width - 1, 1))
      border.push_back(colour_at(image.at(x, y)));
  }
  vec3 median(0);
  for (int c = 0; c < 3; ++c) {
    const auto middle = border.begin() + std::ssize(border) / 2;
    std::ranges::nth_element(border, middle, {}, [c](vec3 colour) { return colour[c]; });
    median[c] = (*middle)[c];
  }
  constexpr float border_tolerance = 0.08F;
  const auto alike = std::ranges::count_if(
      border, [&](vec3 colour) { return difference_of(colour, median) < border_tolerance; });
  std::size_t apart = 0;
  for (std::size_t i = 0; i < image.rgba.size(); i += 4)
    apart += difference_of(colour_at(&image.rgba[i]), median) > solid_difference ? 1 : 0;
  // In a plain texture fewer than one pixel in a thousand stands out.
  const bool is_a_texture = 1000 * apart < image.rgba.size() / 4 &&
                            difference_of(median, vec3(1)) > black_white_tolerance;
  const bool border_is_plain = 5 * alike > 3 * std::ssize(border);  // Over 60 % of it matches.
  return border_is_plain && !is_a_texture ? median : vec3(0);
}

void remove_background(Image& image, vec3 background) {
  constexpr float noise = 0.05F;
  for (std::size_t i = 0; i < image.rgba.size(); i += 4) {
    std::uint8_t* pixel = &image.rgba[i];
    const vec3 colour = colour_at(pixel);
    const float alpha = std::clamp(
        (difference_of(colour, background) - noise) / (solid_difference - noise), 0.0F, 1.0F);
    const glm::vec4 own(
        glm::clamp(background + (colour - background) / std::max(alpha, 0.1F), 0.0F, 1.0F), alpha);
    for (int c = 0; c < 4; ++c) pixel[c] = to_byte(own[c]);
  }
}

}  // namespace

bool is_opaque(const Image& image) {
  constexpr int nearly_full = 245;
  for (std::size_t i = 3; i < image.rgba.size(); i += 4) {
    if (image.rgba[i] < nearly_full) return false;
  }
  return true;
}

std::string derive_alpha(std::span<Image> frames) {
  const vec3 background = background_of(frames.front());
  for (Image& frame : frames) remove_background(frame, background);
  if (std::ranges::all_of(frames, is_opaque))
    return "and no plain background, so all of it is used";
  for (const auto& [name, level] : {std::pair{"black", 0.0F}, {"white", 1.0F}}) {
    if (difference_of(background, vec3(level)) < black_white_tolerance)
      return fmt::format("so that is derived from its brightness: {} is transparent", name);
  }
  const ivec3 bytes(glm::round(255.0F * background));
  return fmt::format(
      "so that is derived: the colour of its border, #{:02x}{:02x}{:02x}, is transparent", bytes.x,
      bytes.y, bytes.z);
}

}  // namespace billow
