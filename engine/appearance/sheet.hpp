#pragma once

#include <cstdint>
#include <vector>

#include "appearance/options.hpp"
#include "appearance/planes.hpp"

namespace billow {

/// All that patches are compared by: Eq. 8 of Jamriška et al. 2015, and Narain's parameter.
struct Layers {
  /// The colours take four places each.
  enum Place : std::uint8_t {
    now = 0,
    alpha = 3,
    outline = 4,
    parameter = 5,
    before = 6,
    parameter_before = 10,
    count = 11
  };
  std::array<Field, count> planes;

  const Grid& grid() const { return planes[0].grid(); }
  Layers resized_to(const Grid& grid) const {
    return {planes_of<count>([&](int i) { return resized(planes[i], grid); })};
  }
};

/// Layers packed for the search. Each channel is a byte that already has the root of its weight in
/// it, so the distance of Eq. 9 is a plain sum of squares. Pixels are numbered row by row.
class Sheet {
 public:
  using Texel = std::array<std::uint8_t, 8>;
  /// Of a pixel that no patch is centred on. The others are 1 + 2 × class for the boundary, and the
  /// next for the interior.
  static constexpr std::uint8_t no_segment = 0;

  /// The parameter falls into `classes` classes.
  Sheet(glm::ivec2 size, const AppearanceOptions& options, int classes);

  /// Writes `layers` from `corner` on, and repeats their edge for half a patch, for which there
  /// must be room.
  void paste(const Layers& layers, glm::ivec2 corner);
  void set_colour(int pixel, glm::vec4 colour);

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
  int reach_;
  int classes_;
  std::array<float, 6> gains_{};
};

}  // namespace billow
