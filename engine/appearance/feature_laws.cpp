#include "appearance/feature_laws.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

namespace billow {
namespace {

/// Returns the shear as a vector. The eigenvalues of the strain rate are half the divergence ± its
/// length, and the larger one's eigenvector lies at half its angle.
glm::vec2 shear_of(const glm::mat2& jacobian) {
  return glm::vec2(jacobian[0][0] - jacobian[1][1], jacobian[0][1] + jacobian[1][0]) / 2.0F;
}

}  // namespace

std::optional<Feature> feature_named(std::string_view name) {
  const auto* found = std::ranges::find(feature_names, name);
  if (found == feature_names.end()) return std::nullopt;
  return static_cast<Feature>(found - feature_names.begin());
}

float rate_of(Feature feature, const glm::mat2& jacobian) {
  if (feature == Feature::vorticity) return std::abs(jacobian[0][1] - jacobian[1][0]);
  if (feature == Feature::divergence) return std::max(divergence_of(jacobian), 0.0F);
  const float sign = feature == Feature::stretch ? 1 : -1;
  return std::max(glm::length(shear_of(jacobian)) + sign * divergence_of(jacobian) / 2, 0.0F);
}

float next_parameter(float r, float q, float growth, float seconds,
                     const AppearanceOptions& options) {
  const float kept =
      r * std::exp(-seconds / options.feature_life - std::clamp(growth, -1.0F, 1.0F));
  const float risen = 1 - std::exp(-options.feature_rise * seconds);
  return std::clamp(kept + risen * std::max(q - kept, 0.0F), 0.0F, 1.0F);
}

glm::vec2 line_facing(glm::vec2 doubled, glm::vec2 way) {
  const float angle = std::atan2(doubled.y, doubled.x) / 2;
  const glm::vec2 line(std::cos(angle), std::sin(angle));
  return glm::dot(line, way) < 0 ? -line : line;
}

glm::vec2 next_direction(glm::vec2 direction, const glm::mat2& jacobian) {
  const glm::vec2 shear = shear_of(jacobian);
  const glm::vec2 stretched = line_facing(shear, direction);
  const glm::vec2 pull = stretched - glm::dot(stretched, direction) * direction;
  const glm::vec2 next =
      direction + jacobian * direction + std::min(2 * glm::length(shear), 1.0F) * pull;
  return next / std::max(glm::length(next), 1e-6F);
}

}  // namespace billow
