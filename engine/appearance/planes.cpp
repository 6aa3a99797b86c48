#include "appearance/planes.hpp"

#include <algorithm>
#include <glm/geometric.hpp>

#include "core/byte.hpp"
#include "grid/filter.hpp"
#include "grid/interpolation.hpp"
#include "grid/resize.hpp"

namespace billow {

Colours to_colours(const Image& image) {
  return planes_of<4>([&](int channel) {
    return plane_of(picture_grid({image.width, image.height}), [&](ivec3 p) {
      const std::uint8_t* pixel = image.at(p.x, image.height - 1 - p.y);
      return static_cast<float>(pixel[channel] * (channel < 3 ? pixel[3] : 255)) / (255 * 255);
    });
  });
}

Image to_image(const Colours& colours) {
  const Grid& grid = colours[3].grid();
  Image image(grid.size().x, grid.size().y);
  for_each_cell(grid.cells(), [&](ivec3 p) {
    for (int channel = 0; channel < 4; ++channel) {
      const float value = colours[channel][p] / (channel < 3 ? std::max(colours[3][p], 1e-4F) : 1);
      image.at(p.x, image.height - 1 - p.y)[channel] = to_byte(value);
    }
  });
  return image;
}

Field brightness_of(const Colours& colours) {
  return plane_of(colours[0].grid(), [&](ivec3 p) {
    return brightness_of(vec3(colours[0][p], colours[1][p], colours[2][p]));
  });
}

Field resized_amount(const Field& plane, const Grid& grid) {
  const Field ringing = resized(plane, grid);
  return plane_of(grid, [&](ivec3 p) { return std::max(ringing[p], 0.0F); });
}

Field blurred_by(const Field& plane, float deviation) {
  constexpr float radius_in_deviations = 2.5F;
  const int radius = static_cast<int>(std::ceil(radius_in_deviations * deviation));
  std::vector<Tap> taps;
  float sum = 0;
  for (int offset = -radius; offset <= radius; ++offset) {
    const float along = static_cast<float>(offset) / std::max(deviation, 1e-3F);
    sum += taps.emplace_back(Tap{offset, std::exp(-along * along / 2)}).weight;
  }
  for (Tap& tap : taps) tap.weight /= sum;
  Field result = plane.clone();
  filter(result, taps);
  return result;
}

Field warped(const Field& plane, const Motion& motion) {
  return plane_of(plane.grid(), [&](ivec3 p) {
    return interpolate(plane, position_of(p) - vec3(motion[0][p], motion[1][p], 0));
  });
}

glm::vec2 gradient_at(const Field& plane, ivec3 pixel) {
  glm::vec2 slope(0);
  for (int axis = 0; axis < 2; ++axis) {
    const ivec3 below = plane.samples().nearest(pixel - unit(axis));
    const ivec3 above = plane.samples().nearest(pixel + unit(axis));
    slope[axis] =
        (plane[above] - plane[below]) / static_cast<float>(std::max((above - below)[axis], 1));
  }
  return slope;
}

float quantile(const Field& plane, float share, const Field& where, float least) {
  std::vector<float> values;
  for_each_cell(plane.samples(), [&](ivec3 p) {
    if (where[p] > least) values.push_back(plane[p]);
  });
  if (values.empty()) return 0;
  const auto place =
      values.begin() + static_cast<Index>(share * static_cast<float>(values.size() - 1));
  std::nth_element(values.begin(), place, values.end());
  return *place;
}

Colours motion_blurred(const Colours& colours, const Motion& motion, float shutter) {
  constexpr float most_steps = 32;
  return planes_of<4>([&](int channel) {
    return plane_of(colours[3].grid(), [&](ivec3 p) {
      const vec3 radius = shutter / 2 * vec3(motion[0][p], motion[1][p], 0);
      const int steps =
          static_cast<int>(std::clamp(std::ceil(glm::length(radius)), 1.0F, most_steps));
      glm::vec2 sum_and_weight(0);
      for (int step = -steps; step <= steps; ++step) {
        const float along = static_cast<float>(step) / static_cast<float>(steps);
        sum_and_weight +=
            std::exp(-2 * along * along) *
            glm::vec2(interpolate(colours[channel], position_of(p) + along * radius), 1);
      }
      return sum_and_weight.x / sum_and_weight.y;
    });
  });
}

}  // namespace billow
