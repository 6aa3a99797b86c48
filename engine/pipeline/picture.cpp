#include "pipeline/picture.hpp"

#include "core/overloaded.hpp"
#include "render/tone.hpp"

namespace billow {

Image Picture::shown(vec3 background, Alpha alpha) const {
  const Overloaded show{
      [&](const LinearImage& smoke) { return tone_mapped(smoke, background, alpha); },
      [&](const Image& look) {
        return alpha == Alpha::straight ? look
                                        : over_colour(look, background, {look.width, look.height});
      }};
  std::vector<Image> images;
  images.reserve(panels_.size());
  for (const Panel& panel : panels_) images.push_back(std::visit(show, panel));
  return images.size() == 1 ? std::move(images.front()) : side_by_side(images);
}

LinearImage Picture::linear() const {
  const Overloaded in_linear_light{[](const LinearImage& smoke) { return smoke; },
                                   [](const Image& look) { return to_linear(look); }};
  std::vector<LinearImage> images;
  images.reserve(panels_.size());
  for (const Panel& panel : panels_) images.push_back(std::visit(in_linear_light, panel));
  return side_by_side(images);
}

}  // namespace billow
