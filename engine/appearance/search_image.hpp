#pragma once

#include <cstdint>
#include <vector>

#include "appearance/options.hpp"
#include "appearance/planes.hpp"
#include "grid/resize.hpp"

namespace billow {

/// The channels by which patches are compared: those of Eq. 8 of Jamriška et al. 2015, and the
/// parameter of Narain et al. 2007.
struct Layers {
  /// Indices into `planes`. `now` and `before` each begin four planes of RGBA.
  enum Place : std::uint8_t {
    now = 0,
    alpha = 3,
    blurred_alpha = 4,
    parameter = 5,
    before = 6,
    parameter_before = 10,
    count = 11
  };
  std::array<Field, count> planes;

  const Grid& grid() const { return planes[0].grid(); }
  glm::vec4 colour_at(ivec3 p, int first = now) const {
    return {planes[first][p], planes[first + 1][p], planes[first + 2][p], planes[first + 3][p]};
  }
  Layers resized_to(const Grid& grid) const {
    return {planes_of<count>([&](int i) { return resized(planes[i], grid); })};
  }
};

/// `Layers` packed for the patch search. Each channel is a byte, premultiplied by the square root
/// of its weight, so the distance of Eq. 9 is a plain sum of squares. Pixels are numbered row by
/// row.
class SearchImage {
 public:
  using Texel = std::array<std::uint8_t, 8>;
  /// Marks a pixel on which no patch is centred. Boundary pixels are in segment 2 × class + 1, and
  /// interior pixels in segment 2 × class + 2.
  static constexpr std::uint8_t no_segment = 0;

  /// The parameter falls into `classes` classes.
  SearchImage(glm::ivec2 size, const AppearanceOptions& options, int classes);

  /// Writes `layers` at `corner`, and repeats their edge for half a patch around them. The image
  /// must have room for that margin.
  void paste(const Layers& layers, glm::ivec2 corner);
  void set_colour(int pixel, glm::vec4 colour);
  void set_parameter(int pixel, float parameter);
  void set_past(int pixel, glm::vec4 colour, float parameter);
  /// Returns how much the colour has changed since the frame before.
  glm::vec4 change_at(int pixel) const;
  int classes() const { return classes_; }
  static std::uint8_t segment_of(float blurred_alpha, float parameter, int classes);
  static bool is_interior(std::uint8_t segment) {
    return segment != no_segment && segment % 2 == 0;
  }

  int width() const { return size_.x; }
  int pixels() const { return size_.x * size_.y; }
  int pixel_at(glm::ivec2 place) const { return place.y * size_.x + place.x; }
  glm::ivec2 place_of(int pixel) const { return {pixel % size_.x, pixel / size_.x}; }
  bool contains(glm::ivec2 place) const {
    return place.x >= 0 && place.y >= 0 && place.x < size_.x && place.y < size_.y;
  }

  std::vector<glm::vec4> colours;
  std::vector<Texel> now;     ///< The colour, the blurred alpha and the parameter.
  std::vector<Texel> before;  ///< The colour and the parameter of the frame before.
  std::vector<std::uint8_t> segments;

 private:
  glm::ivec2 size_;
  int patch_radius_;
  int classes_;
  std::array<float, 6> gains_{};
};

}  // namespace billow
