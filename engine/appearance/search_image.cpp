#include "appearance/search_image.hpp"

#include <algorithm>

#include "core/byte.hpp"

namespace billow {

SearchImage::SearchImage(glm::ivec2 size, const AppearanceOptions& options, int classes)
    : size_(size), patch_radius_(options.patch / 2), classes_(classes) {
  colours.resize(pixels());
  now.resize(pixels());
  before.resize(pixels());
  segments.resize(pixels());
  // The channels are red, green, blue, alpha, the blurred alpha and the parameter.
  constexpr float alpha_weight = 3;
  const std::array<float, 6> weights{
      1, 1, 1, alpha_weight, options.boundary, classes > 1 ? options.feature_weight : 0};
  for (std::size_t i = 0; i < weights.size(); ++i)
    gains_[i] = 255 * std::sqrt(weights[i] / *std::max_element(weights.begin(), weights.end()));
}

void SearchImage::set_colour(int pixel, glm::vec4 colour) {
  colours[pixel] = colour;
  for (int c = 0; c < 4; ++c) now[pixel][c] = to_byte(colour[c], gains_[c]);
}

void SearchImage::set_parameter(int pixel, float parameter) {
  now[pixel][5] = to_byte(parameter, gains_[5]);
}

void SearchImage::set_past(int pixel, glm::vec4 colour, float parameter) {
  for (int c = 0; c < 4; ++c) before[pixel][c] = to_byte(colour[c], gains_[c]);
  before[pixel][4] = to_byte(parameter, gains_[5]);
}

glm::vec4 SearchImage::change_at(int pixel) const {
  glm::vec4 change(0);
  for (int c = 0; c < 4; ++c)
    change[c] = static_cast<float>(now[pixel][c] - before[pixel][c]) / gains_[c];
  return change;
}

std::uint8_t SearchImage::segment_of(float blurred_alpha, float parameter, int classes) {
  constexpr float lower = 0.1F;  // The thresholds l and u of §4.2.
  constexpr float upper = 0.9F;
  if (blurred_alpha <= lower) return no_segment;
  const int kind =
      std::clamp(static_cast<int>(parameter * static_cast<float>(classes)), 0, classes - 1);
  return static_cast<std::uint8_t>(2 * kind + (blurred_alpha < upper ? 1 : 2));
}

void SearchImage::paste(const Layers& layers, glm::ivec2 corner) {
  const Box own = layers.grid().cells();
  for_each_cell(Region(own.grown({patch_radius_, patch_radius_, 0})), [&](ivec3 p) {
    const int pixel = pixel_at(corner + glm::ivec2(p));
    const ivec3 from = own.nearest(p);
    const float blurred_alpha = layers.planes[Layers::blurred_alpha][from];
    const float parameter = layers.planes[Layers::parameter][from];
    set_colour(pixel, layers.colour_at(from));
    now[pixel][4] = to_byte(blurred_alpha, gains_[4]);
    set_parameter(pixel, parameter);
    set_past(pixel, layers.colour_at(from, Layers::before),
             layers.planes[Layers::parameter_before][from]);
    if (own.contains(p)) segments[pixel] = segment_of(blurred_alpha, parameter, classes_);
  });
}

}  // namespace billow
