#pragma once

#include "grid/tiled_field.hpp"

namespace billow {

/// The values of a scalar on one tile, as they were looked up and as they are in its soft twin.
struct TileTwins {
  TileValues sharp;
  TileValues soft;
};

/// A colour channel is multiplied by the density, and would part from that if each were made sharp
/// by itself. So it is divided by the density first, and multiplied by the finished density last.
class SharpColour {
 public:
  /// These are the soft channel and density, which are zero outside `region`. The sharp colour goes
  /// `pull` of the way to the soft one.
  SharpColour(const Field& channel, const Field& density, const Region& region, float peak_density,
              float pull);

  /// Divides `channel.sharp` by the density. Newborn smoke has the soft colour.
  void divide(const TileTwins& density, const TileValues& births, int count,
              TileTwins& channel) const;

 private:
  float faint_;      ///< Less density than this says little about its colour.
  float brightest_;  ///< No soft smoke has more of this colour.
  float pull_;
};

}  // namespace billow
