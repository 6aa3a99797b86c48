#pragma once

#include <gtest/gtest.h>

#include "appearance/appearance.hpp"
#include "formats/pictures/png.hpp"
#include "support/files.hpp"

namespace billow {

inline void write_rgba(const std::filesystem::path& path, const Image& image) {
  write_png(path, image, Alpha::straight);
}

/// A disc of `tint`, mottled on one side and smooth on the other, moved right by `shift`.
inline Image mottled_disc(vec3 tint, float shift = 0, int side = 40) {
  const auto middle = static_cast<float>(side) / 2;
  return to_image(planes_of<4>([&](int c) {
    return plane_of(picture_grid(glm::ivec2(side)), [&](ivec3 pixel) {
      const glm::vec2 p = glm::vec2(position_of(pixel)) - glm::vec2(middle + shift, middle);
      const float mottle = std::sin(0.9F * p.x + 2 * std::sin(0.4F * p.y)) *
                           std::sin(0.7F * p.y + std::sin(0.5F * p.x));
      const float alpha = std::clamp((0.8F * middle - glm::length(p)) / 2, 0.0F, 1.0F);
      return alpha *
             (c == 3 ? 1 : tint[c] * (0.6F + 0.4F * mottle * glm::smoothstep(-10.0F, 0.0F, p.x)));
    });
  }));
}

class Looks : public testing::Test {
 protected:
  Looks() { write_rgba(folder_ / "a.png", mottled_disc(vec3(1))); }

  Appearance make(glm::ivec2 size) const {
    return {std::make_shared<const LookFiles>(options_.files), options_, picture_grid(size), size.y,
            1};
  }

  static Guide still_guide(const Grid& grid, FunctionRef<float(ivec3)> density) {
    return {
        plane_of(grid,
                 [&](ivec3 p) { return grid.cells().grown({-4, -4, 0}).contains(p) ? 1.0F : 0; }),
        plane_of(grid, density),
        {Field(grid), Field(grid)}};
  }

  TemporaryFolder folder_;
  AppearanceOptions options_{.files = {.exemplar = folder_ / "a.png"}, .size = 4, .iterations = 2};
};

using LongLooks = Looks;

}  // namespace billow
