#include "surface/texturing.hpp"

#include <fmt/format.h>

#include "core/byte.hpp"
#include "core/error.hpp"
#include "surface/transport.hpp"

namespace billow {
namespace {

constexpr float longest_edge = 1.5F;  // In spacings.

/// Returns the sum of features that a twentieth of the surface exceeds, over the sample frames.
float usual_feature_scale(const MeshSequence& meshes, const AppearanceOptions& options) {
  const std::vector<FeatureTerm> terms = options.terms();
  std::vector<float> sums{0};
  for (const int index : meshes.sample_frames()) {
    const float age = static_cast<float>(index) * meshes.seconds();
    for (const Sample& sample : measure_surface(meshes.read(index)).samples)
      sums.push_back(sum_of_features(sample, age, terms, meshes.seconds()));
  }
  const auto high = sums.begin() + std::ssize(sums) * 19 / 20;
  std::ranges::nth_element(sums, high);
  // A surface that only moves still stretches by rounding errors, which must not be scaled up.
  const bool has_rates =
      std::ranges::any_of(terms, [](const FeatureTerm& term) { return term.name != "curvature"; });
  return std::max(*high,
                  has_rates ? 0.05F : 0.1F / glm::distance(meshes.lowest(), meshes.highest()));
}

float exemplar_width(const SurfaceOptions& surface, float spacing) {
  constexpr float usual = 144;
  return surface.size > 0 ? surface.size / spacing : usual;
}

}  // namespace

float sample_spacing(const MeshSequence& meshes, const SurfaceOptions& surface) {
  constexpr double vertices_to_a_square = 1.15;
  return static_cast<float>(
      std::sqrt(vertices_to_a_square * meshes.largest_area() / surface.samples));
}

void check_samples(const MeshSequence& meshes, const LookFiles& files,
                   const SurfaceOptions& surface) {
  // At this share, a float has about ten steps from one sample to the next.
  constexpr float least_share = 2e-6F;
  const float spacing = sample_spacing(meshes, surface);
  const float farthest =
      glm::length(glm::max(glm::abs(meshes.lowest()), glm::abs(meshes.highest())));
  if (spacing < least_share * farthest)
    throw InputError(fmt::format(
        "{}: it lies {:.3g} from the origin, which is too far for samples that are {:.3g} apart",
        meshes.options().path, farthest, spacing));
  for (const Exemplar& exemplar : files.exemplars())
    size_on_surface(exemplar, exemplar_width(surface, spacing));
}

SurfaceTexturing::SurfaceTexturing(std::shared_ptr<const MeshSequence> meshes,
                                   std::shared_ptr<const LookFiles> files,
                                   const SurfaceOptions& surface, const AppearanceOptions& options,
                                   std::uint32_t seed)
    : meshes_(std::move(meshes)),
      files_(std::move(files)),
      options_(options),
      seed_(seed),
      spacing_(sample_spacing(*meshes_, surface)),
      feature_scale_(options.feature_scale > 0 ? options.feature_scale
                                               : usual_feature_scale(*meshes_, options)),
      optimiser_(*files_, options, exemplar_width(surface, spacing_), spacing_) {}

void SurfaceTexturing::advance(const SurfaceFrame& next, int frame) {
  SurfaceState made{measure_surface(next)};
  with_error_context(
      fmt::format("{}, frame {}", meshes_->options().path, meshes_->number(frame - 1)),
      [&] { refine_surface(made.surface, longest_edge * spacing_); });
  {
    const Locator locator(made.surface);
    const std::vector<Past> pasts =
        transport(state_, locator, {options_, meshes_->seconds(), feature_scale_}, spacing_, made);
    Random random(seed_, frame);
    optimiser_.optimise(pasts, locator, random, made);
  }
  state_ = std::move(made);
}

TexturedMesh SurfaceTexturing::result() const {
  TexturedMesh made{{.triangles = state_.surface.triangles}};
  const float seconds = meshes_->seconds();
  for (std::size_t i = 0; i < state_.paints.size(); ++i) {
    const Sample& sample = state_.surface.samples[i];
    const Paint& paint = state_.paints[i];
    made.mesh.positions.push_back(sample.position);
    made.mesh.velocities.push_back(sample.velocity / seconds);
    made.normals.push_back(sample.normal);
    made.colours.emplace_back(to_byte(paint.colour.r), to_byte(paint.colour.g),
                              to_byte(paint.colour.b));
    made.parameter.push_back(paint.parameter);
  }
  return made;
}

double SurfaceTexturing::expected_bytes(const MeshSequence& meshes, const LookFiles& files,
                                        const SurfaceOptions& surface) {
  constexpr double for_a_sample = 1400;
  constexpr double for_the_exemplars = 2e7;
  return for_a_sample * std::max(surface.samples, meshes.most_vertices()) + for_the_exemplars +
         bytes_for_surface_atlases(files, exemplar_width(surface, sample_spacing(meshes, surface)));
}

}  // namespace billow
