#pragma once

#include <memory>

#include "grid/scratch.hpp"
#include "solver/solid.hpp"

namespace billow {

/// What moves all the scalars of some smoke in one step.
struct TransportStep {
  const FaceField& velocity;  ///< It is only right on the faces of the scalars' regions.
  std::span<const Solid> solids;
  float duration = 1;  ///< It is in frames.
  vec3 longest_path;   ///< No smoke goes farther than this along any axis.
};

/// The density or a channel, before a step.
struct CarriedScalar {
  std::size_t index;  ///< The density is 0, and the channels follow it.
  const Field& values;
  const Region& region;  ///< It holds all that is not zero, before the step and after it.
  OpenSides open;        ///< Flow that enters through these brings zero.
  float retention;       ///< This share of it is left after the step.
  float cutoff;          ///< Smaller magnitudes become zero.
};

/// The way in which smoke gets from one step to the next. `Smoke` does all the rest: emitting,
/// burning, and keeping track of where there is any.
class Transport {
 public:
  virtual ~Transport() = default;
  /// Writes the scalar as it is after the step into `next`, on its region. No smoke may pass
  /// through a solid.
  virtual void carry(const TransportStep& step, const CarriedScalar& scalar, Field& next) = 0;
};

/// Returns the transport that resamples each scalar in every step. It takes one field from `pool`.
std::unique_ptr<Transport> make_advection(Advection scheme, const ScratchPool& pool);

}  // namespace billow
