#pragma once

#include <optional>
#include <vector>

#include "methods/fine_smoke/fine_smoke.hpp"
#include "methods/wavelet/coordinates.hpp"
#include "methods/wavelet/particles.hpp"
#include "methods/wavelet/turbulence.hpp"

namespace billow {

/// Wavelet turbulence (Kim, Thürey, James and Gross 2008).
class Wavelet final : public FineSmokeMethod {
 public:
  Wavelet(const Grid& coarse, int factor, const Scene& scene, const WaveletOptions& options,
          std::uint32_t seed);

  void advance(const MethodInput& input) override;
  bool retune(const RunSettings& run) override;
  const FaceField* detail() const override { return &detail_; }
  std::span<const glm::vec4> particles() const override;
  MethodState save() const override;
  void restore(const MethodState& state, const FlowFrame* target) override;

 private:
  /// One set of coordinates, and how strongly its noise shows in each coarse cell.
  struct Layer {
    Coordinates coordinates;
    float age = 0;  ///< It is regenerated when this reaches 1.
    Field weight;

    void archive(Archive& archive) { archive(coordinates, age); }
  };

  void start_layers();
  void advance_layers(const FlowFrame& target);
  void weigh_layers(const FlowFrame& target);
  void synthesize();
  vec3 particle_velocity(const FlowFrame& target, vec3 position) const;

  Grid coarse_;
  int factor_;
  WaveletOptions options_;
  std::uint32_t seed_;

  /// These two take long to make, so they wait for the first frame.
  std::optional<FinestBand> band_;
  std::optional<Turbulence> turbulence_;
  std::vector<Layer> layers_;
  std::vector<Upsampler> upsamplers_;  ///< There is one for each axis, and one for the weight.
  TileMap tiles_;                      ///< The coarse cells that get detail.
  Region detail_region_;
  FaceField detail_;
  std::optional<Particles> particles_;
};

}  // namespace billow
