#pragma once

#include "solver/mapped/flow_map.hpp"
#include "solver/mapped/result_tiles.hpp"
#include "solver/transport.hpp"

namespace billow {

/// Keeps smoke sharp, on a grid that may be finer than its motion. docs/sharp.md describes it.
///
/// The scalars are still resampled in every step, and these soft ones burn, follow a target and
/// drive the motion. What is shown is a sharp twin of each. That is kept as it was at some moment,
/// and each frame looks it up through a `FlowMap`. So it is only resampled when the map is reset.
class MappedTransport final : public Transport {
 public:
  MappedTransport(const Grid& grid, int ratio, std::size_t scalars, Advection scheme,
                  const ScratchPool& pool);

  /// The map is wrong at its own border, which must stay well away from the smoke.
  int margin() const override { return 2; }
  void prepare(Region& faces) override;
  void begin_step(const TransportStep& step) override;
  void carry(const TransportStep& step, const CarriedScalar& scalar, Field& next) override;
  void note_births(const Span& span, const float* shares) override;
  void finish_step(const SoftSmoke& smoke, bool ends_frame) override;

  std::span<const TiledField> sharp() const override { return sharp_; }
  MappedState save() const override { return {map_.save(), map_.age(), kept_, sharp_}; }
  void restore(const MappedState& state, const SoftSmoke& smoke) override;

 private:
  void look_up(const SoftSmoke& smoke, float wear);
  void reset();

  ResultTiles result_;
  FlowMap map_;
  std::vector<KeptScalar> kept_;
  std::vector<TiledField> sharp_;
};

}  // namespace billow
