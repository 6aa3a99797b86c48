#pragma once

#include "grid/scratch.hpp"
#include "solver/mapped/result_tiles.hpp"

namespace billow {

/// Fills in the smoke that was emitted after the flow map's reset, which no lookup can find.
///
/// It comes from the soft scalar, with its edge made sharp. That edge lies halfway between the soft
/// scalar's least and largest values nearby, as it would if a sharp one had been blurred.
class SharpEmission {
 public:
  /// `births` are those of a `FlowMap`, and zero outside `region`. It keeps references to `result`
  /// and to them.
  SharpEmission(const ResultTiles& result, const Field& births, const Region& region,
                ScratchPool pool);

  void add(const Field& soft, TiledField& sharp) const;

 private:
  const ResultTiles& result_;
  const Field& births_;
  ScratchPool pool_;
  std::vector<ivec3> tiles_;
  Region around_;  ///< It holds all the motion's cells that those tiles are read from.
};

}  // namespace billow
