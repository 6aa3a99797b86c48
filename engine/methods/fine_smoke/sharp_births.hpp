#pragma once

#include "grid/upsample.hpp"
#include "methods/fine_smoke/target_scalar.hpp"
#include "solver/smoke.hpp"

namespace billow {

/// Returns, from 0 to 1, how surely each cell of the target's latest frame lies in an emitter.
Field find_emitters(const TargetScalar& target);

/// New smoke is born as if `detail` had already stirred it for so many frames.
struct Stirring {
  const FaceField* detail = nullptr;
  float frames = 0;
};

/// Emits one scalar of the fine smoke wherever an imported target does, with a sharp edge.
class SharpBirths {
 public:
  SharpBirths(const Grid& coarse, int factor, std::size_t scalar);

  /// Appends the fine cells in which it may emit to `cells`. `smoke` is still at the frame before.
  void begin_frame(const TargetScalar& target, const Smoke& smoke, std::vector<Box>& cells);
  /// Call it once the smoke has made `step`.
  void emit(Step step, TargetScalar& target, Smoke& smoke, const Stirring& stirring = {});

  /// Whether the target had none of the scalar in the frame before.
  bool is_first() const { return is_first_; }
  /// It gives the target's largest value nearby.
  const Upsampler& ceiling() const { return ceiling_; }

 private:
  void add_missed_births(const TargetScalar& target, const Smoke& smoke, Field& births) const;
  void emit_first(Step step, TargetScalar& target, Smoke& smoke, const Stirring& stirring);
  void emit_sharply(Step step, TargetScalar& target, Smoke& smoke, const Stirring& stirring);

  std::size_t scalar_;
  int factor_;
  bool is_first_ = true;
  Box bounds_;  ///< All births lie in these fine cells.
  Upsampler births_;
  Upsampler ceiling_;
  Upsampler values_;
};

}  // namespace billow
