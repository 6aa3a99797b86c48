#include "methods/target_scalar.hpp"

#include <algorithm>
#include <utility>

#include "grid/calculus.hpp"
#include "solver/advection.hpp"

namespace billow {

TargetScalar::TargetScalar(const Grid& coarse, std::size_t scalar)
    : scalar_(scalar), cells_(coarse.cells()), before_(coarse), after_(coarse) {}

void TargetScalar::begin_frame(const FlowFrame& target) {
  before_ = std::exchange(after_, target.scalar(scalar_).clone());
  velocity_ = target.velocity.clone();
  peak_ = billow::peak(after_, cells_);
}

/// The earlier frame is advected forward and the later one back, and the two are blended. Neither
/// knows of emitters, so the blend is clamped between the cell's two values: where the smoke is
/// steady, it stays so.
const Field& TargetScalar::at(Step step) {
  if (step.is_last()) return after_;
  const float progress = step.progress();
  between_ = carried(progress);
  const Field from_after = advected(after_, progress - 1);
  for_each_cell(cells_, [&](ivec3 cell) {
    const auto [least, most] = std::minmax(before_[cell], after_[cell]);
    between_[cell] = std::clamp(glm::mix(between_[cell], from_after[cell], progress), least, most);
  });
  return between_;
}

Field TargetScalar::carried(float duration) const { return advected(before_, duration); }

Field TargetScalar::advected(const Field& values, float duration) const {
  Field scratch(values.grid());
  Field result(values.grid());
  advect(values, velocity_, cells_, {.duration = duration, .open = all_sides_open}, scratch,
         result);
  return result;
}

}  // namespace billow
