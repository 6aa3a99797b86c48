#pragma once

#include <optional>
#include <vector>

#include "grid/potential.hpp"
#include "method/carrier.hpp"
#include "method/method.hpp"
#include "wavelet/coordinates.hpp"
#include "wavelet/particles.hpp"
#include "wavelet/turbulence.hpp"

namespace billow {

/// Wavelet turbulence (Kim, Thürey, James and Gross 2008).
class Wavelet final : public Method {
 public:
  Wavelet(const Grid& coarse, int factor, const Scene& scene, const WaveletOptions& options,
          std::uint32_t seed);

  void advance(const FlowFrame& target, const FlowFrame* source) override;
  const Field& density() const override { return carrier_.smoke().density(); }
  std::span<const Solid> solids() const override { return carrier_.solids(); }
  const FaceField& velocity() override { return carrier_.whole_velocity(&detail_); }
  const FaceField* detail() const override { return &detail_; }
  std::span<const glm::vec4> particles() const override;
  MethodState save() const override;
  void restore(const MethodState& state, const FlowFrame* target) override;

  static double bytes_needed(const Grid& fine, const WaveletOptions& options);

 private:
  /// One set of coordinates, and how strongly its noise shows in each coarse cell.
  struct Layer {
    Coordinates coordinates;
    float age = 0;  ///< From 0 to 1, when it is regenerated.
    Field weight;
  };

  void start_layers();
  void advance_layers(const FlowFrame& target);
  void weigh_layers(const FlowFrame& target);
  void synthesize();
  vec3 particle_velocity(const FlowFrame& target, vec3 position) const;
  void archive_extras(Archive& archive);

  Grid coarse_;
  int factor_;
  WaveletOptions options_;
  std::uint32_t seed_;
  Carrier carrier_;
  FinestBand band_;
  Turbulence turbulence_;
  std::vector<Layer> layers_;
  std::vector<Upsampler> upsamplers_;  ///< For a layer's weight, and then for each of its shifts.
  TileMap tiles_;                      ///< The coarse cells that get detail.
  Region around_;
  Potential potential_;  ///< These two are zero outside `around_`.
  FaceField detail_;
  std::optional<Particles> particles_;
};

}  // namespace billow
