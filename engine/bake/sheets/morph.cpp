#include "bake/sheets/morph.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <glm/geometric.hpp>
#include <tuple>
#include <utility>
#include <vector>

#include "appearance/optical_flow.hpp"
#include "grid/interpolation.hpp"

namespace billow {
namespace {

constexpr float body =
    0.04F;  // The parts of a smoke's body are this share of the picture's height.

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

Field detail_of(const Field& plane) {
  const Field soft = blurred_by(plane, 2);
  return plane_of(plane.grid(), [&](ivec3 p) { return plane[p] - soft[p]; });
}

Field mixed(const Field& from, const Field& to, const Field& weights) {
  return plane_of(from.grid(), [&](ivec3 p) { return glm::mix(from[p], to[p], weights[p]); });
}

/// Unlike details partly cancel in a mixture. Returns the gain that gives their contrast back.
Field gain_for_detail(const Field& from, const Field& to, const Field& weights) {
  const auto squared = [](const Field& plane) {
    const Field detail = detail_of(plane);
    return plane_of(plane.grid(), [&](ivec3 p) { return detail[p] * detail[p]; });
  };
  constexpr float window = 4;
  const Field wanted = blurred_by(mixed(squared(from), squared(to), weights), window);
  const Field left = blurred_by(squared(mixed(from, to, weights)), window);
  return plane_of(from.grid(), [&](ivec3 p) {
    return std::clamp(std::sqrt((wanted[p] + 1e-7F) / (left[p] + 1e-7F)), 1.0F, 2.0F);
  });
}

/// Returns for each pixel the share of all the `amounts` that pixels of a lower `order` have.
Field ranks_by(const Field& order, const Field& amounts) {
  std::vector<std::pair<float, ivec3>> pixels;
  double total = 1e-20;
  for_each_cell(order.samples(), [&](ivec3 pixel) {
    pixels.emplace_back(order[pixel], pixel);
    total += amounts[pixel];
  });
  std::ranges::sort(pixels, {}, [](const std::pair<float, ivec3>& pixel) {
    return std::tuple(pixel.first, pixel.second.y, pixel.second.x);
  });
  Field ranks(order.grid());
  double sum = 0;
  for (const auto& [place, pixel] : pixels) {
    sum += amounts[pixel];
    ranks[pixel] = static_cast<float>(sum / total);
  }
  return ranks;
}

}  // namespace

Field look_of(const Colours& colours) {
  const Field brightness = brightness_of(colours);
  return plane_of(brightness.grid(), [&](ivec3 p) { return (colours[3][p] + brightness[p]) / 2; });
}

glm::vec2 drift_of(const Colours& now, const Colours& next) {
  const Field look = look_of(now);
  const Motion motion =
      smooth_optical_flow(look, look_of(next), body * static_cast<float>(look.grid().size().y));
  glm::vec2 sum(0, 1e-6F);
  for_each_cell(look.samples(),
                [&](ivec3 p) { sum += look[p] * glm::vec2(motion[0][p], motion[1][p]); });
  return glm::normalize(sum);
}

Morph::Morph(const Colours& from, const Colours& to, float share, glm::vec2 drift) : share_(share) {
  const Grid& grid = from[0].grid();
  const auto height = static_cast<float>(grid.size().y);
  const Field first = look_of(from);
  const Field second = look_of(to);
  motion_ = smooth_optical_flow(blurred_by(first, body * height / 4),
                                blurred_by(second, body * height / 4), body * height);

  const Field leaving = moved_by(first, motion_, share);
  const Field coming = moved_by(second, motion_, share - 1);
  const Field ranks =
      ranks_by(plane_of(grid, [&](ivec3 p) { return glm::dot(glm::vec2(p), drift); }),
               plane_of(grid, [&](ivec3 p) { return std::abs(coming[p] - leaving[p]); }));
  constexpr float changeover = 0.15F;  // A pixel takes this share of the morph to change.
  weights_ = plane_of(grid, [&](ivec3 p) {
    return glm::smoothstep(0.0F, changeover, share - ranks[p] * (1 - changeover));
  });
  detail_gain_ = gain_for_detail(leaving, coming, weights_);
}

Field Morph::blend(const Field& from, const Field& to) const {
  const Field both =
      mixed(moved_by(from, motion_, share_), moved_by(to, motion_, share_ - 1), weights_);
  const Field detail = detail_of(both);
  return plane_of(both.grid(),
                  [&](ivec3 p) { return both[p] + (detail_gain_[p] - 1) * detail[p]; });
}

}  // namespace billow
