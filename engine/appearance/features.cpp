#include "appearance/features.hpp"

#include <glm/matrix.hpp>

#include "appearance/feature_laws.hpp"
#include "solver/scene.hpp"

namespace billow {
namespace {

constexpr float faint_density = 1e-6F;

/// Returns the blur under which features are measured. It is a fixed share of the picture's height,
/// so that they do not depend on the resolution.
float feature_blur(const Guide& guide) {
  constexpr float blurs_per_height = 128;
  return static_cast<float>(guide.alpha.grid().size().y) / blurs_per_height;
}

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

Field sum_of_features(const Guide& guide, const VelocityGradient& gradient, const Field& age,
                      const AppearanceOptions& options) {
  Field sum(guide.alpha.grid());
  for (const FeatureTerm& term : options.terms()) {
    const std::optional<Feature> feature = feature_named(term.name);
    const Field values =
        feature && *feature != Feature::age
            ? feature_of(*feature, guide, gradient)
            : blurred_by(feature ? age : guide.channels.at(term.name), feature_blur(guide));
    sum = plane_of(sum.grid(), [&](ivec3 p) { return sum[p] + term.weight * values[p]; });
  }
  return sum;
}

/// Returns what a tenth of the fluid exceeds. A flow that keeps its volume still shows a little
/// divergence, which must not be scaled up, so that is judged against the flow's stretch.
float usual_scale(const Field& feature, const Guide& guide, const VelocityGradient& gradient,
                  const AppearanceOptions& options) {
  constexpr float least = 0.02F;
  const auto high_value_of = [&](const Field& plane) {
    return quantile(plane, 0.9F, guide.alpha, 0.1F);
  };
  float scale = std::max(high_value_of(feature), least);
  for (const FeatureTerm& term : options.terms()) {
    if (feature_named(term.name) == Feature::divergence)
      scale = std::max(scale,
                       term.weight * high_value_of(feature_of(Feature::stretch, guide, gradient)));
  }
  return scale;
}

}  // namespace

VelocityGradient::VelocityGradient(const Guide& guide)
    : motion_(planes_of<2>(
          [&](int axis) { return blurred_by(guide.motion[axis], feature_blur(guide)); })) {}

glm::mat2 VelocityGradient::at(ivec3 pixel) const {
  return glm::transpose(glm::mat2(gradient_at(motion_[0], pixel), gradient_at(motion_[1], pixel)));
}

Field feature_of(Feature feature, const Guide& guide, const VelocityGradient& gradient) {
  if (feature == Feature::density) return blurred_by(guide.density, feature_blur(guide));
  if (feature == Feature::curvature) return outline_curvature(guide);
  return plane_of(guide.alpha.grid(),
                  [&](ivec3 p) { return rate_of(feature, frames_per_second * gradient.at(p)); });
}

Field share_of_old_fluid(const Field& last_density, const Guide& guide) {
  // The errors of advection cancel under a blur, and what is left has been emitted.
  constexpr float tolerance = 1.03F;
  const Field brought = blurred_by(warped(last_density, guide.motion), feature_blur(guide));
  const Field all = blurred_by(guide.density, feature_blur(guide));
  return plane_of(all.grid(), [&](ivec3 p) {
    return std::min(tolerance * (brought[p] + faint_density) / (all[p] + faint_density), 1.0F);
  });
}

Field next_age(const Field& age, const Field& last_density, const Field& old_share,
               const Guide& guide) {
  const Grid& grid = age.grid();
  // Ages are mixed by mass, and reach a little into the air, so that the fluid's rim is not young.
  const auto carried = [&](const Field& plane) {
    const Field moved = warped(plane, guide.motion);
    const Field nearby = blurred_by(moved, feature_blur(guide));
    return plane_of(grid, [&](ivec3 p) { return moved[p] + nearby[p] / 10; });
  };
  const Field mass = carried(last_density);
  const Field aged = carried(plane_of(grid, [&](ivec3 p) { return age[p] * last_density[p]; }));
  return plane_of(grid, [&](ivec3 p) {
    return old_share[p] * (aged[p] / (mass[p] + faint_density) + 1 / frames_per_second);
  });
}

void evolve_parameter(const Guide& guide, const VelocityGradient& gradient, const Field& age,
                      const AppearanceOptions& options, Field& parameter) {
  const Field feature = sum_of_features(guide, gradient, age, options);
  const float scale = options.feature_scale > 0 ? options.feature_scale
                                                : usual_scale(feature, guide, gradient, options);
  parameter = plane_of(parameter.grid(), [&](ivec3 p) {
    return next_parameter(parameter[p], feature[p] / scale, divergence_of(gradient.at(p)),
                          1 / frames_per_second, options);
  });
}

Directions advect_directions(const Directions& directions, const Guide& guide,
                             const VelocityGradient& gradient) {
  // Opposite directions are equivalent, so angles are doubled before they are interpolated.
  const auto doubled = planes_of<2>([&](int part) {
    const auto value = [&](ivec3 p) {
      const glm::vec2 d(directions[0][p], directions[1][p]);
      return part == 0 ? d.x * d.x - d.y * d.y : 2 * d.x * d.y;
    };
    return warped(plane_of(guide.alpha.grid(), value), guide.motion);
  });
  const auto advected =
      planes_of<2>([&](int axis) { return warped(directions[axis], guide.motion); });
  return planes_of<2>([&](int axis) {
    return plane_of(guide.alpha.grid(), [&](ivec3 p) {
      return next_direction(
          line_facing({doubled[0][p], doubled[1][p]}, {advected[0][p], advected[1][p]}),
          gradient.at(p))[axis];
    });
  });
}

}  // namespace billow
