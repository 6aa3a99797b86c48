#pragma once

#include <memory>

#include "grid/channel.hpp"
#include "grid/scratch.hpp"
#include "grid/tiled_field.hpp"
#include "grid/tiles.hpp"
#include "solver/smoke_state.hpp"
#include "solver/solid.hpp"
#include "solver/trace.hpp"

namespace billow {

/// What moves all the scalars of some smoke in one step.
struct TransportStep {
  /// One of these two is given. It is only right on the faces that `Transport::prepare` has left.
  const FaceField* velocity = nullptr;
  const Trace* trace = nullptr;
  std::span<const Solid> solids;
  float duration = 1;  ///< It is in frames.
  vec3 longest_path;   ///< No smoke goes farther than this along any axis.

  vec3 way_to(ivec3 cell) const;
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

/// The scalars on the grid of their motion, once all of a step has happened to them.
struct SoftSmoke {
  std::span<const Channel> scalars;
  std::span<const Region> regions;
  std::span<const Solid> solids;
  const Region& blocked;  ///< Obstacles fill these cells too.
  /// Whether more happens to them than being emitted, carried and faded.
  bool is_edited = false;
  float softness = 0;  ///< Sharp smoke is drawn so far toward these, from 0 to 1.
};

/// The way in which smoke gets from one step to the next. `Smoke` does all the rest: emitting,
/// burning, and keeping track of where there is any. It calls these in the order given.
///
/// This one resamples each scalar in every step, and shows the result as it is.
class Transport {
 public:
  Transport(Advection scheme, ScratchPool pool) : scheme_(scheme), pool_(std::move(pool)) {}
  virtual ~Transport() = default;

  /// It needs the velocity this many cells farther out than the smoke can get.
  virtual int margin() const { return 0; }
  /// It may add to the faces on which the velocity is to be known.
  virtual void prepare(Region& /*faces*/) {}
  virtual void begin_step(const TransportStep& /*step*/) {}
  /// Writes the scalar as it is after the step into `next`, on its region. No smoke passes through
  /// a solid.
  virtual void carry(const TransportStep& step, const CarriedScalar& scalar, Field& next);
  /// Hears how surely, from 0 to 1, the cells of `span` lie in an emitter.
  virtual void note_births(const Span& /*span*/, const float* /*shares*/) {}
  virtual void finish_step(const SoftSmoke& /*smoke*/, bool /*ends_frame*/) {}

  /// The scalars that are shown in place of the carried ones, or none.
  virtual std::span<const TiledField> sharp() const { return {}; }

  /// These two are for what it keeps beside the carried scalars.
  virtual MappedState save() const { return {}; }
  virtual void restore(const MappedState& /*state*/, const SoftSmoke& /*smoke*/) {}

 protected:
  const ScratchPool& pool() const { return pool_; }

 private:
  Advection scheme_;
  ScratchPool pool_;
};

}  // namespace billow
