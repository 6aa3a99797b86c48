#include "surface/transport.hpp"

#include "appearance/feature_laws.hpp"
#include "core/parallel.hpp"

namespace billow {
namespace {

constexpr int samples_per_task = 1024;

/// A surface that the flow does not explain is new. The mesh and the velocity of a real simulation
/// disagree by a part of each step.
float share_explained(const std::optional<SurfacePoint>& point, const Sample& start,
                      float spacing) {
  const float slack = 4 * spacing + glm::length(start.velocity);
  return point ? 1 - glm::smoothstep(slack, 2 * slack, point->distance) : 0;
}

Paint paint_at(const SurfacePoint& point, const std::vector<Paint>& paints) {
  const vec3 way = paints[point.corners.x].direction;
  return {point.mix([&](int i) { return paints[i].colour; }), point.mix([&](int i) {
            return glm::dot(paints[i].direction, way) < 0 ? -paints[i].direction
                                                          : paints[i].direction;
          }),
          point.mix([&](int i) { return paints[i].parameter; }),
          point.mix([&](int i) { return paints[i].age; })};
}

void carry_patches(const SurfaceState& last, const Locator& on_next, float spacing,
                   SurfaceState& next) {
  next.patches = last.patches;
  const std::vector<Sample>& samples = next.surface.samples;
  parallel_for(static_cast<int>(next.patches.size()), samples_per_task, [&](int index) {
    SurfacePatch& patch = next.patches[index];
    const std::optional<SurfacePoint> point = on_next.follow(patch.centre, 1);
    if (share_explained(point, patch.centre, spacing) < 0.5F) {
      patch.match = -1;
      return;
    }
    patch.centre = {point->mix([&](int i) { return samples[i].position; }),
                    glm::normalize(point->mix([&](int i) { return samples[i].normal; }) +
                                   1e-3F * patch.centre.normal),
                    point->mix([&](int i) { return samples[i].velocity; })};
    // A direction and its opposite are one line, but a patch must not turn over.
    const vec3 line = paint_at(*point, next.paints).direction;
    patch.direction =
        Tangents(patch.centre.normal, glm::dot(line, patch.direction) < 0 ? -line : line).up;
  });
  std::erase_if(next.patches, [](const SurfacePatch& patch) { return patch.match < 0; });
}

}  // namespace

float sum_of_features(const Sample& sample, float age, std::span<const FeatureTerm> terms,
                      float seconds) {
  float sum = 0;
  for (const FeatureTerm& term : terms)
    sum += term.weight * sample.feature(feature_named(term.name).value(), seconds, age);
  return sum;
}

std::vector<Past> transport(const SurfaceState& last, const Locator& on_next,
                            const ParameterLaw& law, float spacing, SurfaceState& next) {
  // New surface takes its direction from this axis, which few flat surfaces are normal to.
  constexpr vec3 first_direction(0.8F, 0.36F, 0.48F);
  const std::vector<Sample>& samples = next.surface.samples;
  const std::vector<FeatureTerm> terms = law.options.terms();
  const Locator on_last(last.surface);
  std::vector<Past> pasts(samples.size());
  next.paints.resize(samples.size());
  parallel_for(static_cast<int>(samples.size()), samples_per_task, [&](int i) {
    const Sample& sample = samples[i];
    const std::optional<SurfacePoint> point = on_last.follow(sample, -1);
    const float share = share_explained(point, sample, spacing);
    const Paint old =
        share > 0 ? paint_at(*point, last.paints) : Paint{.direction = first_direction};
    pasts[i] = {old.colour, old.parameter, share};

    const Tangents tangents(sample.normal, old.direction);
    const glm::mat2 jacobian = tangents.flat(sample.jacobian);
    const float age = share * (old.age + law.seconds);
    const float q = sum_of_features(sample, age, terms, law.seconds) / law.scale;
    const float carried =
        next_parameter(old.parameter, q, divergence_of(jacobian), law.seconds, law.options);
    next.paints[i] = {old.colour, tangents.lifted(next_direction({0, 1}, jacobian)),
                      glm::mix(std::clamp(q, 0.0F, 1.0F), carried, share), age};
  });
  carry_patches(last, on_next, spacing, next);
  return pasts;
}

}  // namespace billow
