#pragma once

#include <cmath>

#include "grid/region.hpp"
#include "solver/scene.hpp"

namespace billow {

// Fuel that is hot enough burns at a constant rate. Each of these functions works on `region`,
// which holds all the fuel, and takes a duration in frames.

/// Burns fuel, and adds the heat and the soot that this gives.
void burn(const Combustion& fire, float duration, const Region& region, Field& fuel,
          Field& temperature, Field& density);

/// Writes the divergence with which the gas expands while `burn` runs for the next frame.
void write_expansion(const Combustion& fire, const Region& region, const Field& fuel,
                     const Field& temperature, Field& divergence);

/// Writes the flame, from 0 to 1. It is the root of the fuel that is burning, so it stays bright
/// until that is nearly gone, and ends in a sharp edge.
void write_flame(const Combustion& fire, const Region& region, const Field& fuel,
                 const Field& temperature, Field& flame);

/// Burns a flame whose fuel is not known. Flame is the root of the fuel that is left, and fuel
/// burns at the same rate where there is much and where there is little. So thin flame goes out
/// first, and what stays are tongues with sharp edges.
class TongueBurning {
 public:
  TongueBurning(float peak, float frames)
      : frames_(frames), least_(0.02F * peak * peak), most_(0.15F * peak * peak) {}

  /// Returns what is left of `flame`, around which the flame is `nearby`.
  float operator()(float flame, float nearby) const {
    constexpr float share_burnt = 0.5F;
    const float burnt = frames_ * std::min(share_burnt * nearby * nearby + least_, most_);
    return std::sqrt(std::max(flame * flame - burnt, 0.0F));
  }

 private:
  float frames_;
  float least_;  ///< What burns in a frame is a share of the fuel nearby, but at least this,
  float most_;   ///< and at most this.
};

}  // namespace billow
