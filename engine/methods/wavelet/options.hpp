#pragma once

#include <cstdint>

#include "core/animation.hpp"

namespace billow {

enum class Regeneration : std::uint8_t { blended, local };

/// The parameters of Kim et al. 2008. docs/parameters.md explains each.
struct WaveletOptions {
  float strength = 1;
  float falloff = 5.0F / 6;
  int octaves = 0;  ///< 0 is as many as the fine grid holds.
  Regeneration regeneration = Regeneration::blended;
  int particles = 0;  ///< In a fine cell full of smoke; 0 carries the smoke on the grid.
  Animation animation;

  bool operator==(const WaveletOptions&) const = default;
};

}  // namespace billow
