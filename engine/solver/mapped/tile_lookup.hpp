#pragma once

#include "grid/cubic.hpp"
#include "grid/tile_upsampler.hpp"
#include "solver/mapped/flow_map.hpp"
#include "solver/scene.hpp"

namespace billow {

/// Looks up the cells of one tile of the result in fields that were kept at the map's last reset.
class TileLookup {
 public:
  /// The result is `ratio` times finer than the map, which `upsampler` reads on it. All the fields
  /// that are read lie where `kept` does. `wear` rises from 0 after a reset to 1 at the next.
  TileLookup(const FlowMap& map, const TileUpsampler& upsampler, int ratio, ivec3 tile,
             const TiledField& kept, float wear);

  /// Air that has come in through one of the `open` sides has the value 0.
  void read(const TiledField& kept, const OpenSides& open, TileValues& out) const;

 private:
  using Vectors = std::array<TileValues, 3>;
  static Vectors find_places(const FlowMap& map, const TileUpsampler& upsampler, int ratio,
                             ivec3 tile, ivec3 origin);

  Grid grid_;
  Vectors places_;  ///< The air was at these fractional indices of the kept fields.
  Vectors blurs_;
  CubicSamples samples_;
  OpenSides was_beyond_{};  ///< Some of the places lie beyond these sides.
};

}  // namespace billow
