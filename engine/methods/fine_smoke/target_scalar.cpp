#include "methods/fine_smoke/target_scalar.hpp"

#include <algorithm>
#include <utility>

#include "grid/calculus.hpp"
#include "solver/advection.hpp"

namespace billow {

bool has_background(const Field& values, float top) {
  constexpr float noticeable_share = 0.02F;
  const Box cells = values.samples();
  int filled = 0;
  int all = 0;
  for (int axis = 0; axis < values.grid().dim(); ++axis) {
    const ivec3 across = (cells.hi - 1) * unit(axis);
    for_each_cell({cells.lo, cells.hi - across}, [&](ivec3 cell) {
      for (const ivec3 at_side : {cell, cell + across})
        filled += std::abs(values[at_side]) > noticeable_share * top ? 1 : 0;
      all += 2;
    });
  }
  return filled > all / 2;
}

TargetScalar::TargetScalar(const Grid& coarse, std::size_t scalar)
    : scalar_(scalar), cells_(coarse.cells()), before_(coarse), after_(coarse) {}

void TargetScalar::begin_frame(const FlowFrame& target) {
  before_ = std::exchange(after_, target.scalar(scalar_).clone());
  velocity_ = target.velocity.clone();
  peak_ = billow::peak(after_, cells_);
  has_background_ = has_background(after_, peak_);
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
  advect(values, velocity_, cells_,
         {.duration = duration, .open = has_background_ ? OpenSides{} : all_sides_open}, scratch,
         result);
  return result;
}

}  // namespace billow
