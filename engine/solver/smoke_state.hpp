#pragma once

#include "grid/channel.hpp"
#include "grid/tiled_field.hpp"
#include "solver/scene.hpp"

namespace billow {

/// A sharp scalar as it was at the last reset of its flow map, and how it has been carried since.
struct KeptScalar {
  TiledField values;
  float frames = 0;     ///< So much time has passed,
  float retention = 1;  ///< and this share of it has not faded.
  OpenSides open{};
  float cutoff = 0;

  void archive(Archive& archive) { archive(values, frames, retention, open, cutoff); }
};

/// All that mapped smoke has beside its soft scalars. It is empty for other smoke.
struct MappedState {
  PackedField map;
  int age = 0;  ///< The map has made this many steps.
  std::vector<KeptScalar> kept;
  std::vector<TiledField> sharp;

  void archive(Archive& archive);
};

/// A copy of the density and the channels, where they are not zero.
struct SmokeState {
  PackedField density;
  std::vector<PackedChannel> channels;
  MappedState mapped;

  std::size_t bytes() const;
  /// Moves it by `offset` of its cells, each of which is `ratio` cells of its sharp scalars.
  void shift(ivec3 offset, int ratio);
  /// Writes a scalar as it is shown onto zeros. The density is 0, and the channels follow it.
  void unpack_shown(std::size_t scalar, Field& field) const;
  void archive(Archive& archive) { archive(density, channels, mapped); }
};

}  // namespace billow
