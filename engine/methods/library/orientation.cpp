#include "methods/library/orientation.hpp"

#include <algorithm>
#include <glm/glm.hpp>
#include <numbers>
#include <span>

#include "grid/block.hpp"

namespace billow {
namespace {

constexpr int polar_bins = 16;  // The paper calls this n_b.
constexpr float bin_angle = std::numbers::pi_v<float> / polar_bins;

/// Returns the centre of the fullest bin of a histogram of directions. The poles are on z, so in 2D
/// there is one ring of bins on the equator.
vec3 dominant_direction(std::span<const vec3> vectors, int dim) {
  Block<float> histogram({2 * polar_bins, dim == 3 ? polar_bins : 1, 1});
  const auto polar_angle = [&](int ring) {
    return bin_angle * (dim == 3 ? static_cast<float>(ring) + 0.5F : polar_bins / 2.0F);
  };
  for (const vec3 vector : vectors) {
    const float length = glm::length(vector);
    if (length == 0) continue;
    const vec3 place = vec3(
        std::atan2(vector.y, vector.x) / bin_angle + 2 * polar_bins,
        (std::acos(std::clamp(vector.z / length, -1.0F, 1.0F)) - polar_angle(0)) / bin_angle, 0);
    const ivec3 base(glm::floor(place));
    for_each_cell({base, base + ivec3(2, 2, 1)}, [&](ivec3 bin) {
      const vec3 nearness = 1.0F - glm::abs(place - vec3(bin));
      bin = histogram.cells().nearest({bin.x % histogram.size.x, bin.y, 0});
      histogram[bin] += nearness.x * nearness.y * length / std::sin(polar_angle(bin.y));
    });
  }
  const auto fullest =
      static_cast<int>(std::ranges::max_element(histogram.values) - histogram.values.begin());
  const float azimuth = bin_angle * static_cast<float>(fullest % histogram.size.x);
  const float polar = polar_angle(fullest / histogram.size.x);
  return {std::sin(polar) * std::cos(azimuth), std::sin(polar) * std::sin(azimuth),
          dim == 3 ? std::cos(polar) : 0};
}

}  // namespace

glm::mat3 orient_patch(const Field& density, vec3 centre, float size) {
  constexpr int reach = 4;
  const int dim = density.grid().dim();
  const float step = size / (2 * reach + 1);
  std::vector<vec3> gradients;
  for_each_cell(box_at(ivec3(0)).grown(density.grid().each_axis(reach)), [&](ivec3 sample) {
    const vec3 offset(sample);
    vec3 gradient(0);
    for (int axis = 0; axis < dim; ++axis) {
      gradient[axis] = interpolate(density, centre + step * (offset + vec3(unit(axis)))) -
                       interpolate(density, centre + step * (offset - vec3(unit(axis))));
    }
    gradients.push_back(gradient * std::exp(-2 * glm::dot(offset, offset) / (reach * reach)));
  });

  const vec3 first = dominant_direction(gradients, dim);
  vec3 third(0, 0, 1);
  if (dim == 3) {
    for (vec3& gradient : gradients) gradient -= glm::dot(gradient, first) * first;
    const vec3 across = glm::cross(first, dominant_direction(gradients, dim));
    // Where the density is flat both directions are the first bin, and their cross product is zero.
    third = glm::normalize(glm::length(across) > 0.1F ? across : glm::cross(first, vec3(0, 1, 0)));
  }
  return {first, glm::cross(third, first), third};
}

}  // namespace billow
