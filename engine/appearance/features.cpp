#include "appearance/features.hpp"

#include <glm/mat2x2.hpp>
#include <glm/matrix.hpp>

#include "solver/scene.hpp"

namespace billow {
namespace {

/// Returns the blur under which features are measured. It is a fixed share of the picture's height,
/// so that they do not depend on the resolution.
float feature_blur(const Guide& guide) {
  constexpr float blurs_per_height = 128;
  return static_cast<float>(guide.alpha.grid().size().y) / blurs_per_height;
}

/// The Jacobian of the smoothed motion, per frame.
class VelocityGradient {
 public:
  explicit VelocityGradient(const Guide& guide)
      : motion_(planes_of<2>(
            [&](int axis) { return blurred_by(guide.motion[axis], feature_blur(guide)); })) {}

  glm::mat2 at(ivec3 pixel) const {
    return glm::transpose(
        glm::mat2(gradient_at(motion_[0], pixel), gradient_at(motion_[1], pixel)));
  }

 private:
  Motion motion_;
};

/// Returns the shear as a vector. The eigenvalues of the strain rate are half the divergence ± its
/// length, and the larger one's eigenvector lies at half its angle.
glm::vec2 shear_of(const glm::mat2& jacobian) {
  return glm::vec2(jacobian[0][0] - jacobian[1][1], jacobian[0][1] + jacobian[1][0]) / 2.0F;
}

float divergence_of(const glm::mat2& jacobian) { return jacobian[0][0] + jacobian[1][1]; }

/// Returns the curvature of the outline where it is convex, and 0 elsewhere.
Field outline_curvature(const Guide& guide) {
  const Grid& grid = guide.alpha.grid();
  const float blur = feature_blur(guide);
  const Field outline = blurred_by(guide.alpha, blur);
  const auto normals = planes_of<2>([&](int axis) {
    return plane_of(grid, [&](ivec3 p) {
      return -gradient_at(outline, p)[axis] / (glm::length(gradient_at(outline, p)) + 1e-3F / blur);
    });
  });
  return plane_of(grid, [&](ivec3 p) {
    const float on_outline =
        glm::smoothstep(0.03F, 0.12F, blur * glm::length(gradient_at(outline, p)));
    return on_outline *
           std::max(gradient_at(normals[0], p).x + gradient_at(normals[1], p).y, 0.0F) *
           static_cast<float>(grid.size().y);
  });
}

}  // namespace

Field feature_of(Feature feature, const Guide& guide) {
  if (feature == Feature::density) return blurred_by(guide.density, feature_blur(guide));
  if (feature == Feature::curvature) return outline_curvature(guide);
  const VelocityGradient velocity_gradient(guide);
  return plane_of(guide.alpha.grid(), [&](ivec3 p) {
    const glm::mat2 jacobian = frames_per_second * velocity_gradient.at(p);
    if (feature == Feature::vorticity) return std::abs(jacobian[0][1] - jacobian[1][0]);
    if (feature == Feature::divergence) return std::max(divergence_of(jacobian), 0.0F);
    return std::max(glm::length(shear_of(jacobian)) +
                        (feature == Feature::stretch ? 0.5F : -0.5F) * divergence_of(jacobian),
                    0.0F);
  });
}

void evolve_parameter(const Guide& guide, const AppearanceOptions& options, Field& parameter) {
  // The scale has a floor, so that a feature that is only rounding error is not amplified.
  constexpr float min_scale = 0.02F;
  constexpr float scale_quantile = 0.9F;
  constexpr float min_alpha = 0.1F;
  const Field feature = feature_of(options.feature, guide);
  const float scale =
      options.feature_scale > 0
          ? options.feature_scale
          : std::max(quantile(feature, scale_quantile, guide.alpha, min_alpha), min_scale);
  const float risen = 1 - std::exp(-options.feature_rise / frames_per_second);
  const float decay = 1 / (options.feature_life * frames_per_second);
  const VelocityGradient velocity_gradient(guide);
  parameter = plane_of(parameter.grid(), [&](ivec3 p) {
    const float kept =
        parameter[p] *
        std::exp(-decay - std::clamp(divergence_of(velocity_gradient.at(p)), -1.0F, 1.0F));
    return std::clamp(kept + risen * std::max(feature[p] / scale - kept, 0.0F), 0.0F, 1.0F);
  });
}

Directions advect_directions(const Directions& directions, const Guide& guide) {
  const VelocityGradient velocity_gradient(guide);
  // Opposite directions are equivalent, so angles are doubled before they are interpolated.
  const auto doubled = planes_of<2>([&](int part) {
    const auto value = [&](ivec3 p) {
      const glm::vec2 d(directions[0][p], directions[1][p]);
      return part == 0 ? d.x * d.x - d.y * d.y : 2 * d.x * d.y;
    };
    return warped(plane_of(guide.alpha.grid(), value), guide.motion);
  });
  const auto at_half_the_angle = [](glm::vec2 v) {
    const float angle = std::atan2(v.y, v.x) / 2;
    return glm::vec2(std::cos(angle), std::sin(angle));
  };
  const auto advected =
      planes_of<2>([&](int axis) { return warped(directions[axis], guide.motion); });
  const auto turned = [&](ivec3 p) {
    const auto facing = [](glm::vec2 line, glm::vec2 way) {
      return glm::dot(line, way) < 0 ? -line : line;
    };
    const glm::mat2 jacobian = velocity_gradient.at(p);
    const glm::vec2 d =
        facing(at_half_the_angle({doubled[0][p], doubled[1][p]}), {advected[0][p], advected[1][p]});
    const glm::vec2 v = facing(at_half_the_angle(shear_of(jacobian)), d);
    const glm::vec2 next =
        d + jacobian * d +
        std::min(2 * glm::length(shear_of(jacobian)), 1.0F) * (v - glm::dot(v, d) * d);
    return next / std::max(glm::length(next), 1e-6F);
  };
  return planes_of<2>([&](int axis) {
    return plane_of(guide.alpha.grid(), [&](ivec3 p) { return turned(p)[axis]; });
  });
}

}  // namespace billow
