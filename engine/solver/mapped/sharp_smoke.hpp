#pragma once

#include "solver/mapped/flow_map.hpp"
#include "solver/mapped/result_tiles.hpp"
#include "solver/transport.hpp"

namespace billow {

/// Makes the sharp scalars of one moment. It looks the kept ones up through the map, and takes all
/// else that has happened to them from the soft `smoke`. `wear` is as in `TileLookup`.
std::vector<TiledField> make_sharp_smoke(const FlowMap& map, float wear,
                                         std::span<const KeptScalar> kept, const SoftSmoke& smoke,
                                         const ResultTiles& result, const ScratchPool& pool);

}  // namespace billow
