#include "bake/sheets/morph.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include "appearance/optical_flow.hpp"
#include "grid/interpolation.hpp"

namespace billow {
namespace {

/// Moves a plane by a share of `motion`. Catmull-Rom splines keep it as sharp as its neighbours.
Field moved_by(const Field& plane, const Motion& motion, float share) {
  return plane_of(plane.grid(), [&](ivec3 pixel) {
    const glm::vec2 place =
        glm::vec2(pixel) - share * glm::vec2(motion[0][pixel], motion[1][pixel]);
    const glm::vec2 corner = glm::floor(place);
    const glm::vec4 along_x = catmull_rom(place.x - corner.x);
    const glm::vec4 along_y = catmull_rom(place.y - corner.y);
    float sum = 0;
    for_each_cell({ivec3(0), {4, 4, 1}}, [&](ivec3 tap) {
      sum += along_x[tap.x] * along_y[tap.y] *
             plane[plane.samples().nearest(ivec3(corner - 1.0F, 0) + tap)];
    });
    return sum;
  });
}

/// What the eye follows: the outline, and the light within it.
Field look_of(const Colours& colours) {
  const Field brightness = brightness_of(colours);
  return plane_of(brightness.grid(), [&](ivec3 p) { return (colours[3][p] + brightness[p]) / 2; });
}

/// Returns for each pixel the share of all the `amounts` that pixels of a lower `order` have.
Field ranks_by(const Field& order, const Field& amounts) {
  std::vector<std::pair<float, ivec3>> pixels;
  double total = 1e-20;
  for_each_cell(order.samples(), [&](ivec3 pixel) {
    pixels.emplace_back(order[pixel], pixel);
    total += amounts[pixel];
  });
  std::ranges::stable_sort(pixels, {}, &std::pair<float, ivec3>::first);
  Field ranks(order.grid());
  double sum = 0;
  for (const auto& [place, pixel] : pixels) {
    sum += amounts[pixel];
    ranks[pixel] = static_cast<float>(sum / total);
  }
  return ranks;
}

}  // namespace

Morph::Morph(const Colours& from, const Colours& to, float share) : share_(share) {
  const Grid& grid = from[0].grid();
  const auto height = static_cast<float>(grid.size().y);
  constexpr float body = 0.04F;  // Its parts are this share of the picture's height.
  const Field first = look_of(from);
  const Field second = look_of(to);
  motion_ = smooth_optical_flow(blurred_by(first, body * height / 4),
                                blurred_by(second, body * height / 4), body * height);

  const Field leaving = moved_by(first, motion_, share);
  const Field coming = moved_by(second, motion_, share - 1);
  // Where both pictures have much around a pixel, a gain comes early and a loss late.
  const Field around = blurred_by(plane_of(grid, [&](ivec3 p) { return leaving[p] + coming[p]; }),
                                  body * height / 2);
  const Field gains = plane_of(grid, [&](ivec3 p) { return coming[p] - leaving[p]; });
  const Field early = plane_of(grid, [&](ivec3 p) { return -around[p]; });
  const Field rank_of_gain =
      ranks_by(early, plane_of(grid, [&](ivec3 p) { return std::max(gains[p], 0.0F); }));
  const Field rank_of_loss =
      ranks_by(around, plane_of(grid, [&](ivec3 p) { return std::max(-gains[p], 0.0F); }));
  constexpr float changeover = 0.3F;  // A pixel takes this share of the morph to change.
  const Field trend = blurred_by(gains, body * height / 8);
  weights_ = plane_of(grid, [&](ivec3 p) {
    constexpr float clear_trend = 0.02F;
    const float rank = glm::mix(rank_of_loss[p], rank_of_gain[p],
                                glm::smoothstep(-clear_trend, clear_trend, trend[p]));
    return std::clamp((share - rank * (1 - changeover)) / changeover, 0.0F, 1.0F);
  });
}

Field Morph::blend(const Field& from, const Field& to) const {
  const Field leaving = moved_by(from, motion_, share_);
  const Field coming = moved_by(to, motion_, share_ - 1);
  return plane_of(from.grid(),
                  [&](ivec3 p) { return glm::mix(leaving[p], coming[p], weights_[p]); });
}

}  // namespace billow
