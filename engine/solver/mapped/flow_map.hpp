#pragma once

#include "grid/packed.hpp"
#include "grid/scratch.hpp"
#include "solver/trace.hpp"

namespace billow {

/// A backward map, or characteristic map (Tessendorf and Pelfrey 2011): for each cell near the
/// smoke, where its air was at the last reset. The map is smooth even where the smoke is sharp, so
/// it loses little by being resampled in every step.
class FlowMap {
 public:
  /// How many fields a step takes from the pool, with those of its trace.
  static constexpr int scratch_fields(int dim) { return 2 * dim + 1; }

  FlowMap(const Grid& grid, ScratchPool pool);

  /// The way from each cell back to where its air was, along `axis`, in cells.
  const Field& displacement(int axis) const { return fields_[axis]; }
  /// From 0 to 1, whether the air has been through an emitter since the reset.
  const Field& births() const { return fields_.back(); }
  /// Outside these samples, air counts as not having moved.
  const Region& region() const { return region_; }
  /// It has made this many steps since the reset.
  int age() const { return age_; }

  /// Adds samples to the region. It only shrinks at a reset, since air that came in where the smoke
  /// once was would be taken for that smoke.
  void cover(const Region& samples) { region_ = united(region_, samples); }
  /// Makes a step, whose trace must cover the region.
  void advance(const Trace& trace);
  /// Raises the births on `span` to `shares`. Threads may mark different spans at the same time.
  void mark_births(const Span& span, const float* shares);
  void reset();

  /// Returns how far the air with smoke has been stretched: the mean square length of a line that
  /// is now one cell long, less 1. It is 0 for any rigid motion. `density` is zero outside `cells`.
  double distortion(const Field& density, const Region& cells) const;

  PackedField save() const { return {fields_, region_}; }
  void restore(const PackedField& saved, int age);

 private:
  const Grid& grid() const { return fields_.front().grid(); }

  ScratchPool pool_;
  std::vector<Field> fields_;  ///< These are the displacement's components, and then the births.
  Region region_;
  int age_ = 0;
};

}  // namespace billow
