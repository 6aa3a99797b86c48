#pragma once

#include <memory>

#include "surface/optimiser.hpp"

namespace billow {

/// Returns the distance between samples, in the world's units.
float sample_spacing(const MeshSequence& meshes, const SurfaceOptions& surface);

/// Throws `InputError` if the samples suit neither the meshes nor the exemplars.
void check_samples(const MeshSequence& meshes, const LookFiles& files,
                   const SurfaceOptions& surface);

/// Keeps a moving surface covered with a texture that its features steer: R. Narain et al.,
/// Feature-Guided Dynamic Texture Synthesis on Continuous Flows (2007).
class SurfaceTexturing {
 public:
  /// Throws `InputError` if the exemplar does not fit the samples.
  SurfaceTexturing(std::shared_ptr<const MeshSequence> meshes,
                   std::shared_ptr<const LookFiles> files, const SurfaceOptions& surface,
                   const AppearanceOptions& options, std::uint32_t seed);

  /// Textures the frame after the last. `frame` counts from 1.
  void advance(const SurfaceFrame& next, int frame);
  TexturedMesh result() const;
  void archive(Archive& archive) { archive(state_); }

  /// Its lists grow with the samples, so their memory can only be foreseen.
  static double expected_bytes(const MeshSequence& meshes, const LookFiles& files,
                               const SurfaceOptions& surface);

 private:
  std::shared_ptr<const MeshSequence> meshes_;
  std::shared_ptr<const LookFiles> files_;
  AppearanceOptions options_;
  std::uint32_t seed_;
  float spacing_;
  float feature_scale_;
  SurfaceOptimiser optimiser_;
  SurfaceState state_;
};

}  // namespace billow
