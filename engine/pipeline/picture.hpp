#pragma once

#include <variant>
#include <vector>

#include "grid/box.hpp"
#include "grid/image.hpp"
#include "grid/linear_image.hpp"

namespace billow {

/// The panels of a picture, from left to right, before it has a tone curve or a background.
class Picture {
 public:
  /// Smoke is drawn in linear light, and an exemplar's look as bytes of sRGB.
  using Panel = std::variant<LinearImage, Image>;

  Picture() = default;
  explicit Picture(std::vector<Panel> panels) : panels_(std::move(panels)) {}

  /// `background` is in sRGB.
  Image shown(vec3 background, Alpha alpha) const;
  LinearImage linear() const;

 private:
  std::vector<Panel> panels_;
};

}  // namespace billow
